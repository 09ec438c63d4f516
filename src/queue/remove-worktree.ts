import { removeWorktree } from '../git/porcelain';
import { isOnAnyRef } from '../git/refs';
import { type Repository, requireRepository } from '../git/repository';
import { branchInRebase, listWorktrees, type Worktree } from '../git/worktrees';
import type { Policy } from '../policy/policy';
import { Refusal } from '../support/errors';
import { shellQuote } from '../support/words';
import { findBase } from '../worktrees/base';
import { findWorktree } from '../worktrees/find';
import { holdingOf } from '../worktrees/holdings';
import { enqueue, type Enqueued } from './queue';
import { noticeRemovals } from './removals';

export interface Removal {
  worktree: string;
  branch: string | null;
  queued: boolean;
  outcome: Enqueued;
}

/** Removes a worktree, keeps its branch, and queues that branch if it has unmerged commits. */
export async function removeAndEnqueue(
  repository: Repository,
  policy: Policy,
  branchOrPath: string,
  { cwd, force }: { cwd: string; force: boolean },
): Promise<Removal> {
  const worktrees = await listWorktrees(repository);
  const worktree = await findWorktree(worktrees, branchOrPath, cwd);
  const { path, branch = branchInRebase(path) } = worktree;
  const mainPath = worktrees[0]?.path ?? repository.commonDir;
  if (worktree.isMain) throw new Refusal(`${path} is the main worktree`);
  if (worktree.isLocked) throw new Refusal(`${path} is locked; first run: git worktree unlock ${shellQuote(path)}`);
  if (!force) await refuseIfWorkIsLost(repository, { ...worktree, branch }, worktrees, mainPath);

  // This process may stand in the folder that is about to go.
  const outside = await requireRepository(mainPath);
  // A bad base is refused while the worktree is still there, and the ledger covers a crash before the entry is written.
  await findBase(outside, policy);
  await noticeRemovals(outside, policy);
  await removeWorktree(mainPath, path, force);
  const outcome = branch === undefined ? 'no-branch' : await enqueue(outside, policy, branch, path);
  await noticeRemovals(outside, policy);
  return {
    worktree: path,
    branch: branch ?? null,
    queued: outcome === 'queued' || outcome === 'already-queued',
    outcome,
  };
}

async function refuseIfWorkIsLost(
  repository: Repository,
  worktree: Worktree,
  all: Worktree[],
  mainPath: string,
): Promise<void> {
  const { path, branch, head } = worktree;
  const isAdrift = branch === undefined && head !== undefined && !(await isOnAnyRef(repository, head));
  const holding = isAdrift
    ? {
        reason: 'it has commits that are on no branch',
        remedy: `Keep them with "git branch NAME ${head.slice(0, 12)}"`,
      }
    : await holdingOf(worktree, all, mainPath);
  if (holding)
    throw new Refusal(
      `${path} stays: ${holding.reason}\n${holding.remedy}, or pass --force to remove it all the same.`,
    );
}
