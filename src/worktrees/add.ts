import { basename, dirname, join, resolve } from 'node:path';
import { addWorktree } from '../git/porcelain';
import { branchTip, isBranchName, resolveCommit } from '../git/refs';
import type { Repository } from '../git/repository';
import { listWorktrees } from '../git/worktrees';
import type { Policy } from '../policy/policy';
import { mapLimited } from '../support/collections';
import { Refusal } from '../support/errors';
import { isVacant, realPath, statOf } from '../support/files';
import { findBase, newestTipOf, warnOfDoubtfulBase } from './base';
import { whyNotLanded } from './landed';
import { type Preparation, prepareWorktree } from './prepare';
import { scopeCheckerFor, declareScopes } from './scopes/declare';
import { updateScopes } from './scopes/store';

export interface WorktreeRequest {
  branch: string;
  /** Default: beside the main worktree, named after it and the branch. */
  path?: string;
  scope: string[];
}

export interface AddedWorktree extends Required<WorktreeRequest>, Preparation {
  /** The commit that it starts at. */
  start: string;
  /** The base branch or `--base` that a new branch started from. */
  base: string | null;
  /** What git and its hooks said. */
  output: string;
}

const RESERVED_MS = 10 * 60_000;

/** The commit that new branches start from: `from`, else the base, else HEAD. */
export async function startingPoint(repository: Repository, policy: Policy, from?: string): Promise<string> {
  const base = from === undefined ? await findBase(repository, policy) : undefined;
  if (base) await warnOfDoubtfulBase(repository, base);
  const start = base ? await newestTipOf(repository, base) : await resolveCommit(repository, from ?? 'HEAD');
  if (start === undefined)
    throw new Refusal(from === undefined ? 'the repository has no commit to start from' : `"${from}" names no commit`);
  return start;
}

/** Everything is checked, and the scopes are reserved, before the first worktree is made. */
export async function addWorktrees(
  repository: Repository,
  policy: Policy,
  requests: WorktreeRequest[],
  from?: string,
): Promise<AddedWorktree[]> {
  const [worktrees, start] = await Promise.all([listWorktrees(repository), startingPoint(repository, policy, from)]);
  const main = worktrees[0]?.path ?? repository.root;
  const base = from === undefined ? await findBase(repository, policy) : undefined;
  const plans = [];
  for (const { branch, path: given, scope } of requests) {
    if (!(await isBranchName(repository, branch))) throw new Refusal(`"${branch}" is not a valid branch name`);
    const tip = await branchTip(repository, branch);
    const holder = worktrees.find((worktree) => worktree.branch === branch);
    if (holder) throw new Refusal(`${branch} is checked out already, in ${holder.path}`);
    if (tip !== undefined && from !== undefined)
      throw new Refusal(`the branch ${branch} exists, so it cannot start at ${from}`);
    const name = [basename(main).replace(/\.git$|^\..*/, ''), branch.replace(/[^\p{L}\p{N}._-]+/gu, '-')]
      .filter(Boolean)
      .join('-');
    const path = realPath(given === undefined ? join(dirname(main), name) : resolve(given));
    if (!isVacant(path)) throw new Refusal(`${path} exists already; choose another folder with --path`);
    const isNew = tip === undefined;
    plans.push({ branch, path, scope, start: tip ?? start, base: isNew ? (from ?? base?.name ?? null) : null, isNew });
  }

  const reservedUntil = Date.now() + RESERVED_MS;
  const scopeRequests = await mapLimited(plans, 4, async ({ branch, path, scope, start: head, isNew }) => {
    const isMerged = !isNew && base && (await whyNotLanded(repository, base, { branch, head })) === undefined;
    return { branch, path, patterns: scope, reservedUntil, declaredWhenMerged: isMerged ? head : undefined };
  });
  await declareScopes(repository, policy, await scopeCheckerFor(repository, policy, start), (live) => {
    const rival = live.find(
      (scope) => scopeRequests.some(({ branch }) => branch === scope.branch) && scope.reservedUntil,
    );
    if (rival) throw new Refusal(`another process is making a worktree for ${rival.branch ?? ''}`);
    return scopeRequests;
  });
  const added: Omit<AddedWorktree, keyof Preparation>[] = [];
  try {
    for (const { isNew, ...plan } of plans)
      added.push({ ...plan, output: await addWorktree(main, plan.path, plan.branch, isNew ? plan.start : undefined) });
  } finally {
    await updateScopes(repository, (scopes) =>
      scopes.flatMap((scope) => {
        if (!scopeRequests.some(({ branch }) => branch === scope.branch)) return [scope];
        return statOf(join(scope.path, '.git')) ? [{ ...scope, reservedUntil: undefined }] : [];
      }),
    );
  }
  return mapLimited(added, 1, async (each) => ({ ...each, ...(await prepareWorktree(repository, policy, each)) }));
}
