import type { Repository } from '../git/repository';
import { loadPolicyOf } from '../git/repository-policy';
import { type LoadedPolicy } from '../policy/load';
import type { Policy } from '../policy/policy';
import { noticeOfError } from '../report/notice';
import { isLedgerCurrent } from '../worktrees/ledger';

/** What came with a merge or a checkout must not run, so a JavaScript policy counts only as last evaluated. */
export function policyWithoutRunning(repository: Repository): Promise<LoadedPolicy> {
  return loadPolicyOf(repository, false);
}

/** Every hook notices worktrees that have come or gone. A failure here never fails the hook. */
export async function keepUpWithWorktrees(repository: Repository, policy: () => Promise<Policy>): Promise<void> {
  try {
    if (isLedgerCurrent(repository)) return;
    const [{ noticeRemovals }, { equipWorktrees }] = await Promise.all([
      import('../queue/removals'),
      import('./install/husky-worktrees'),
    ]);
    await equipWorktrees(repository);
    await noticeRemovals(repository, await policy());
  } catch (error) {
    noticeOfError(error, 'could not look for removed worktrees: ');
  }
}
