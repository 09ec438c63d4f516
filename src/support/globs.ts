import { Refusal } from './errors';
import { LONGEST_GLOB, MOST_STARS } from './limits';

export type PathMatcher = (path: string) => boolean;

/** A pattern that names a folder matches everything in it; one that starts with `!` takes matches back. */
export async function globMatcher(patterns: readonly string[]): Promise<PathMatcher> {
  if (patterns.length === 0) return () => false;
  for (const pattern of patterns) {
    const fault = faultOfGlob(pattern);
    if (fault !== undefined) throw new Refusal(`the glob "${pattern.slice(0, 80)}" ${fault}`);
  }
  const { default: picomatch } = await import('picomatch');
  const compile = (globs: string[]): PathMatcher => {
    const bare = globs.map((glob) => glob.replace(/^\.?\/|\/$/g, '')).map((glob) => (/^\.?$/.test(glob) ? '**' : glob));
    const matches = picomatch([...bare, ...bare.map((glob) => `${glob}/**`)], { dot: true });
    return (path) => matches(path);
  };
  const wanted = compile(patterns.filter((pattern) => !pattern.startsWith('!')));
  const takenBack = compile(patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1)));
  return (path) => wanted(path) && !takenBack(path);
}

export function starsInOneName(glob: string): number {
  return glob.split('/').reduce((most, name) => Math.max(most, name.split(/\*+/).length - 1), 0);
}

/** Says which limit a glob is past, if any. Matching takes longer with each star in one name. */
export function faultOfGlob(glob: string): string | undefined {
  if (glob.length > LONGEST_GLOB) return `is longer than the limit of ${LONGEST_GLOB} characters`;
  const most = glob.split(',').reduce((count, part) => Math.max(count, starsInOneName(part)), 0);
  return most > MOST_STARS ? `has more than the limit of ${MOST_STARS} stars in one name` : undefined;
}
