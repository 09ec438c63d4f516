import { isOnAnyRef } from '../git/refs';
import type { Repository } from '../git/repository';
import type { Policy } from '../policy/policy';
import { notice } from '../report/notice';
import { isAt } from '../worktrees/find';
import { type KnownWorktree, updateLedger } from '../worktrees/ledger';
import { hasScopes, type Scope, updateScopes } from '../worktrees/scopes/store';
import { enqueue } from './queue';

/** Brings the ledger up to date, and queues the branches of the worktrees that have gone since. */
export function noticeRemovals(repository: Repository, policy: Policy): Promise<void> {
  return updateLedger(repository, async (removed) => {
    for (const worktree of removed) await enqueueRemoved(repository, policy, worktree);
    const isFreed = ({ path, reservedUntil }: Scope): boolean =>
      !reservedUntil && removed.some((worktree) => isAt(worktree, path));
    if (hasScopes(repository)) await updateScopes(repository, (scopes) => scopes.filter((scope) => !isFreed(scope)));
  });
}

export async function enqueueRemoved(
  repository: Repository,
  policy: Policy,
  { path, branch, head }: KnownWorktree,
): Promise<void> {
  if (branch !== undefined) {
    const result = await enqueue(repository, policy, branch, path);
    if (result === 'queued') notice(`${branch} is queued for merge review; its worktree ${path} was removed`);
  } else if (head !== undefined && !(await isOnAnyRef(repository, head))) {
    notice(`the removed worktree ${path} had commits on no branch`, `To keep them: git branch rescued ${head}`);
  }
}
