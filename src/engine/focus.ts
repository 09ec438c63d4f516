import { basename, dirname, join, resolve } from 'node:path';
import { formatOf } from '../documents/formats';
import type { Comparison } from '../snapshot/git-trees';
import { locate } from '../snapshot/locate';
import { Refusal } from '../support/errors';
import { pathWithin, realPath } from '../support/files';
import { globMatcher } from '../support/globs';
import { isWithin } from '../support/paths';
import type { Focus } from './check-context';
import { keysTouchedBy } from './affected/watch-keys';

/** A path that the user typed in `cwd`, relative to `root`. */
export function pathFromUser(root: string, cwd: string, typed: string): string {
  const absolute = resolve(cwd, typed);
  const path =
    pathWithin(root, join(realPath(dirname(absolute)), basename(absolute))) ?? pathWithin(root, realPath(absolute));
  if (path === undefined) throw new Refusal(`${typed} is outside ${root}`);
  return path;
}

/** Docs, folders and globs select docs. Any other file selects the claims about it. */
export async function focusOn(
  typedPaths: string[],
  root: string,
  cwd: string,
  { tree, changes }: Comparison,
): Promise<Focus> {
  const tests: ((doc: string) => boolean)[] = [];
  const keys = new Set<string>();
  for (const typed of typedPaths) {
    const path = pathFromUser(root, cwd, typed);
    const found = await locate(tree, path);
    if (found.state === 'found' || changes.some((change) => change.before.entry(path))) {
      const real = found.state === 'found' ? found.path : path;
      tests.push((doc) => isWithin(real, doc));
      const isFolder = found.state === 'found' && found.entry.kind === 'folder';
      if (!isFolder && formatOf(real) === undefined) {
        for (const key of keysTouchedBy(real, true)) keys.add(key);
      }
    } else {
      const matches = await globMatcher([path]);
      if (![...tree.files.keys()].some(matches)) throw new Refusal(`${typed} matches no file that is being checked`);
      tests.push(matches);
    }
  }
  return { hasDoc: (doc) => tests.some((test) => test(doc)), keys };
}
