import type { Repository } from '../git/repository';
import type { Policy } from '../policy/policy';
import { notice } from '../report/notice';
import { isAt } from '../worktrees/find';
import { type KnownWorktree, updateLedger } from '../worktrees/ledger';
import { rescueCommits } from '../worktrees/removed/rescue';
import { hasScopes, type Scope, updateScopes } from '../worktrees/scopes/store';
import { enqueue } from './queue';

/** Brings the ledger up to date, and queues the branches of the worktrees that have gone since. */
export function noticeRemovals(repository: Repository, policy: Policy): Promise<void> {
  return updateLedger(repository, async (removed, replaced) => {
    for (const worktree of replaced) await rescueCommits(repository, policy, worktree);
    for (const worktree of removed) await enqueueRemoved(repository, policy, worktree);
    const isFreed = ({ path, reservedUntil }: Scope): boolean =>
      !reservedUntil && removed.some((worktree) => isAt(worktree, path));
    if (hasScopes(repository)) await updateScopes(repository, (scopes) => scopes.filter((scope) => !isFreed(scope)));
  });
}

export async function enqueueRemoved(repository: Repository, policy: Policy, worktree: KnownWorktree): Promise<void> {
  const { path, branch } = worktree;
  await rescueCommits(repository, policy, worktree);
  if (branch !== undefined && (await enqueue(repository, policy, branch, path)) === 'queued')
    notice(`${branch} is queued for merge review; its worktree ${path} was removed`);
}
