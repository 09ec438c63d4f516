import { git, gitBytes, type GitContext } from './process';
import { countOwnCommits, mergeBase } from './refs';

/** Whether the work at `tip` has reached one of `bases`: by a merge, a rebase or a squash. */
export async function isMerged(context: GitContext, tip: string, bases: string[]): Promise<boolean> {
  if (bases.length === 0) return false;
  if ((await countOwnCommits(context, tip, bases)) === 0) return true;
  const fork = await mergeBase(context, tip, bases);
  if (fork === undefined) return false;

  const [landed, own, squashed] = await Promise.all([
    git(context, ['rev-list', '--no-merges', ...bases, '--not', tip, '--']),
    git(context, ['rev-list', '--no-merges', tip, '--not', ...bases, '--']),
    patchIds(context, `${tip} ${fork}`),
  ]);
  if (landed === '') return false;
  const [landedIds, ownIds] = await Promise.all([patchIds(context, landed), patchIds(context, own)]);
  const hasLanded = (ids: string[]): boolean => ids.length > 0 && ids.every((id) => landedIds.includes(id));
  return hasLanded(squashed) || hasLanded(ownIds);
}

/** Each line of `commits` is a commit, or a commit and the one to compare it with. */
async function patchIds(context: GitContext, commits: string): Promise<string[]> {
  // No context lines: the base may have changed those since.
  const args = ['diff-tree', '--stdin', '-p', '-U0', '--full-index', '--no-renames', '--no-ext-diff', '--no-textconv'];
  const patches = await gitBytes(context, args, `${commits}\n`);
  const output = await git(context, ['patch-id', '--stable'], patches);
  return output.split('\n').flatMap((line) => (line === '' ? [] : [line.slice(0, line.indexOf(' '))]));
}
