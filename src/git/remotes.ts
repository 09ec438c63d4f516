// Read from the files, since most commits that ask would otherwise start git for this alone.
import { join } from 'node:path';
import { readText } from '../support/files';
import type { Repository } from './repository';
import { readSymbolicRef } from './symbolic-ref';

export interface Remotes {
  /** Of `origin` and `upstream`, or of all if there is neither. */
  urls: string[];
  /** The default branch of `origin`, if the clone knows it. */
  mainBranch?: string;
}

export function remotesOf({ commonDir }: Repository): Remotes {
  const sections = (readText(join(commonDir, 'config')) ?? '').split(/^[ \t]*\[/m);
  const all = sections.flatMap((section) => {
    const [name, url] = [/^remote "(.*)"\]/.exec(section)?.[1], /^[ \t]*url *= *"?([^\s"]+)/im.exec(section)?.[1]];
    return name === undefined || url === undefined ? [] : [{ name, url }];
  });
  const main = all.filter(({ name }) => name === 'origin' || name === 'upstream');
  const mainBranch = readSymbolicRef(commonDir, 'refs/remotes/origin/HEAD')?.replace('refs/remotes/origin/', '');
  return { urls: (main.length > 0 ? main : all).map(({ url }) => url), mainBranch };
}
