import picomatch from 'picomatch';
import type { PathMatcher } from '../../support/globs';
import { commonPaths } from './intersect';

/** For patterns that `expandScope` gave. */
export function scopeMatcher(globs: string[]): PathMatcher {
  const patterns = globs.map((glob) =>
    picomatch.makeRe(glob, {
      dot: true,
      nobrace: true,
      noextglob: true,
      nonegate: true,
      literalBrackets: false,
      fastpaths: false,
      windows: false,
      flags: 's',
    }),
  );
  return (path) => patterns.some((pattern) => pattern.test(path.normalize('NFC')));
}

export interface Meeting {
  /** A path that both scopes match; one that exists, if there is any. */
  path: string;
  /** They meet only in files that are shared by agreement. */
  isShared: boolean;
}

export function meetingOf(
  a: string[],
  b: string[],
  isShared: PathMatcher,
  existing: Iterable<string> = [],
): Meeting | undefined {
  const possible = a.flatMap((left) => b.flatMap((right) => commonPaths(left, right)));
  if (possible.length === 0) return undefined;
  const [inA, inB] = [scopeMatcher(a), scopeMatcher(b)];
  const paths = [...[...existing].filter((path) => inA(path) && inB(path)), ...possible];
  const path = paths.find((candidate) => !isShared(candidate));
  return { path: path ?? paths[0] ?? '', isShared: path === undefined };
}
