export type PathMatcher = (path: string) => boolean;

/** A pattern that names a folder matches everything in it; one that starts with `!` takes matches back. */
export async function globMatcher(patterns: readonly string[]): Promise<PathMatcher> {
  if (patterns.length === 0) return () => false;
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
