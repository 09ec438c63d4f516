// Real merges that touch no index, no file and no ref. https://git-scm.com/docs/git-merge-tree#OUTPUT
import { gitBytes, type GitContext, GitError } from './process';

export interface Merge {
  /** With conflict markers, if it is not clean. */
  tree: string;
  isClean: boolean;
  conflicts: string[];
}

const MERGE = ['merge-tree', '--write-tree', '--name-only', '--no-messages', '-z'];

/** The two commits of a pair must have a merge base. */
export async function mergePairs(
  context: GitContext,
  pairs: readonly (readonly [string, string])[],
  settings: string[] = [],
): Promise<Merge[]> {
  if (pairs.length < 2) return Promise.all(pairs.map((pair) => mergePair(context, pair, settings)));
  try {
    const input = pairs.map((pair) => `${pair.join(' ')}\n`).join('');
    const fields = (await gitBytes(context, [...settings, ...MERGE, '--stdin'], input)).toString().split('\0');
    let at = 0;
    return pairs.map(() => {
      const [status, tree = '', ...conflicts] = fields.slice(at, (at = fields.indexOf('', at) + 1) - 1);
      return { tree, isClean: status === '1', conflicts: pathsOf(conflicts) };
    });
  } catch (error) {
    // git 2.38 has no --stdin.
    if (!(error instanceof GitError && error.status === 129)) throw error;
    const merges: Merge[] = [];
    for (const pair of pairs) merges.push(await mergePair(context, pair, settings));
    return merges;
  }
}

export async function mergePair(
  context: GitContext,
  pair: readonly [string, string],
  settings: string[] = [],
): Promise<Merge> {
  let isClean = true;
  const output = await gitBytes(context, [...settings, ...MERGE, ...pair]).catch((error: unknown) => {
    if (!(error instanceof GitError && error.status === 1 && error.stdout.length > 0)) throw error;
    isClean = false;
    return error.stdout;
  });
  const [tree = '', ...conflicts] = output.toString().split('\0').filter(Boolean);
  return { tree, isClean, conflicts: pathsOf(conflicts) };
}

/** git moves a file that is in a folder's way to `name~COMMIT`. */
function pathsOf(conflicts: string[]): string[] {
  return [...new Set(conflicts.map((path) => path.replace(/~[\da-f]{40,64}$/, '')))];
}
