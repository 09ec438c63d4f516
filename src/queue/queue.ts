import { isMerged } from '../git/merged';
import { branchTip, listRefs, resolveCommit } from '../git/refs';
import type { Repository } from '../git/repository';
import type { Policy } from '../policy/policy';
import { mapLimited } from '../support/collections';
import { findBase } from '../worktrees/base';
import { entriesOf, isOpen, PENDING, type QueueEntry } from './entries';
import { lineOf, queueFileOf, type QueueLine, readQueue, updateQueue } from './queue-file';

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
    const waiting = lines[at]?.record;
    if (!waiting) return [...lines, lineOf(fresh)];
    result = 'already-queued';
    if (waiting.tip === tip) return lines;
    // New commits since a review call for another.
    return lines.with(at, lineOf({ ...waiting, tip, ...(waiting.tip !== undefined && { status: PENDING }) }));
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

/** Marks the open entries whose work has reached the base, and gives their branches. */
export async function markMerged(repository: Repository, policy: Policy): Promise<string[]> {
  const open = entriesOf(readQueue(await queueFileOf(repository))).filter(isOpen);
  if (open.length === 0) return [];
  const [base, refs] = await Promise.all([findBase(repository, policy), listRefs(repository, ['refs/heads/'])]);
  const hasLanded = async ({ branch, tip }: QueueEntry): Promise<boolean> => {
    // A branch is often deleted right after its merge; the recorded tip still tells.
    const commit = refs.get(`refs/heads/${branch}`)?.id ?? (tip && (await resolveCommit(repository, tip)));
    return !!commit && isMerged(repository, commit, base?.tips ?? []);
  };
  const landed = await mapLimited(open, 4, hasLanded);
  const merged = open.filter((_, at) => landed[at]);
  if (merged.length === 0) return [];

  const mergedAt = new Date().toISOString();
  const mark = (line: QueueLine): QueueLine => {
    const { record } = line;
    const entry = record && isOpen(record) ? merged.find(({ branch }) => branch === record.branch) : undefined;
    return record && entry ? lineOf({ ...record, status: 'merged', mergedAt }) : line;
  };
  await updateQueue(repository, (lines) => {
    // An entry that was queued again in the meantime has newer work.
    const isRequeued = (now: QueueEntry): boolean =>
      merged.some(({ branch, tip }) => branch === now.branch && tip !== now.tip);
    return entriesOf(lines).some(isRequeued) ? lines : lines.map(mark);
  });
  return merged.map(({ branch }) => branch);
}
