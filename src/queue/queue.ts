import { isMerged } from '../git/merged';
import { branchTip } from '../git/refs';
import type { Repository } from '../git/repository';
import type { Policy } from '../policy/policy';
import { findBase } from '../worktrees/base';
import { isOpen, PENDING } from './entries';
import { lineOf, updateQueue, withFields } from './queue-file';

export type Enqueued = 'queued' | 'already-queued' | 'nothing-to-merge' | 'is-base' | 'no-branch';

/** Queues a branch that has unmerged commits. A branch that is waiting already keeps its one entry. */
export async function enqueue(
  repository: Repository,
  policy: Policy,
  branch: string,
  worktree: string | null,
): Promise<Enqueued> {
  const [tip, base] = await Promise.all([branchTip(repository, branch), findBase(repository, policy)]);
  if (tip === undefined) return 'no-branch';
  if (branch === base?.name) return 'is-base';
  if (await isMerged(repository, tip, base?.tips ?? [])) return 'nothing-to-merge';

  let result: Enqueued = 'queued';
  await updateQueue(repository, (lines) => {
    const fresh = { branch, worktree, queuedAt: new Date().toISOString(), status: PENDING, tip };
    const at = lines.findLastIndex(({ record }) => record?.branch === branch && isOpen(record));
    const [line, waiting] = [lines[at], lines[at]?.record];
    if (!line || !waiting) return [...lines, lineOf(fresh)];
    result = 'already-queued';
    if (waiting.tip === tip && waiting.status !== 'gone') return lines;
    // New commits since a review call for another.
    return lines.with(at, withFields(line, { branch, tip, ...(waiting.tip !== undefined && { status: PENDING }) }));
  });
  return result;
}

/** Whether the branch was in the queue. */
export async function drop(repository: Repository, branch: string): Promise<boolean> {
  let wasThere = false;
  await updateQueue(repository, (lines) => {
    wasThere = lines.some(({ record }) => record?.branch === branch);
    return lines.filter(({ record }) => record?.branch !== branch);
  });
  return wasThere;
}
