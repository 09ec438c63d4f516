// Listing what is kept, and freeing its space.
import { basename, resolve } from 'node:path';
import { listRefs } from '../../git/refs';
import type { Repository } from '../../git/repository';
import type { Policy } from '../../policy/policy';
import { Refusal } from '../../support/errors';
import { realPath } from '../../support/files';
import { bytesIn } from '../../support/folders';
import { nearest } from '../../support/nearest';
import { ownCommand } from '../../support/own-command';
import { expireRemovals, expiryOf, free, partsOf, readRemovals, type Removal, withRemovals } from './store';

export interface KeptItem {
  id: string;
  branch: string | null;
  path: string | null;
  tip: string | null;
  holds: Removal['holds'];
  removedAt: string;
  keptUntil: string;
  /** Of its files and its index. Commits share their space with the repository. */
  bytes: number;
}

export async function listKept(repository: Repository, policy: Policy): Promise<KeptItem[]> {
  await expireRemovals(repository, policy.worktrees.keepDays);
  const branches = await listRefs(repository, ['refs/heads/']);
  // Commits that are only kept in case their branch goes too.
  const isOnBranch = ({ holds, branch = '', tip }: Removal): boolean =>
    holds === 'commits' && branches.get(`refs/heads/${branch}`)?.id === tip;
  return readRemovals(repository)
    .filter((removal) => !isOnBranch(removal))
    .map((removal) => itemOf(repository, policy, removal));
}

/** Deletes for good what is kept under `name`, or all of it. */
export function freeKept(repository: Repository, policy: Policy, name?: string): Promise<KeptItem[]> {
  return withRemovals(repository, async () => {
    const removals = name === undefined ? readRemovals(repository) : await removalsNamed(repository, name);
    const items = removals.map((removal) => itemOf(repository, policy, removal));
    for (const removal of removals) await free(repository, removal);
    return items;
  });
}

/** The newest by that name. If a worktree went first and its branch later, the worktree's removal brings back both. */
export async function findRemoval(repository: Repository, name: string): Promise<Removal> {
  const [newest, ...older] = await removalsNamed(repository, name);
  const withFiles = older.find(({ holds, tip }) => holds !== 'commits' && tip === newest.tip);
  return newest.holds === 'commits' && withFiles ? { ...withFiles, branchState: newest.branchState } : newest;
}

/** By id, else by branch, else by the worktree's path or its folder's name. */
async function removalsNamed(repository: Repository, name: string): Promise<[Removal, ...Removal[]]> {
  const all = readRemovals(repository);
  const tests = [
    ({ id }: Removal) => id === name,
    ({ branch }: Removal) => branch === name,
    ({ path }: Removal) => path !== undefined && realPath(path) === realPath(resolve(name)),
    ({ path }: Removal) => path !== undefined && basename(path) === name,
  ];
  for (const [first, ...rest] of tests.map((test) => all.filter(test))) if (first) return [first, ...rest];
  const meant = await nearest(
    name,
    all.map(({ branch, id }) => branch ?? id),
  );
  const hint =
    meant === undefined ? `; "${ownCommand()} worktree restore" lists what is` : `. Did you mean "${meant}"?`;
  throw new Refusal(`nothing is kept under the name "${name}"${hint}`);
}

function itemOf(repository: Repository, policy: Policy, removal: Removal): KeptItem {
  const { id, branch = null, path = null, tip = null, holds, removedAt } = removal;
  const { files, gitDir } = partsOf(repository, removal);
  const keptUntil = expiryOf(removal, policy.worktrees.keepDays).toISOString();
  return { id, branch, path, tip, holds, removedAt, keptUntil, bytes: bytesIn(files) + bytesIn(gitDir) };
}
