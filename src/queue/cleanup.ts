// Removes the worktrees and branches that are merged and hold nothing else. In doubt, it keeps them.
import { accessSync, constants } from 'node:fs';
import { gitDirsAt } from '../git/layout';
import { isMerged } from '../git/merged';
import { deleteBranch, removeWorktree } from '../git/porcelain';
import { lastOwnCommit } from '../git/reflog';
import { branchTip, countOwnCommits, resolveCommit } from '../git/refs';
import type { Repository } from '../git/repository';
import { mainWorktreePath } from '../git/worktrees';
import type { Policy } from '../policy/policy';
import { messageOf, Refusal } from '../support/errors';
import type { Base } from '../worktrees/base';
import { nameOfWorktree } from '../worktrees/changes';
import { holdingOf } from '../worktrees/holdings';
import { type Member, rosterOf } from '../worktrees/roster';
import { entriesOf, isOpen } from './entries';
import { queueFileOf, readQueue } from './queue-file';
import { noticeRemovals } from './removals';

interface Subject {
  name: string;
  branch: string | null;
  path: string | null;
}

export interface Cleanup {
  dryRun: boolean;
  removed: (Subject & { tip: string })[];
  kept: (Subject & { reason: string })[];
}

/** It looks at every worktree and at the queue's merged branches; with `only`, at just those branches. */
export async function cleanUp(
  repository: Repository,
  policy: Policy,
  dryRun: boolean,
  only?: string[],
): Promise<Cleanup> {
  // git would delete a worktree's folder, and only then find that it cannot delete its record.
  if (!dryRun) accessSync(repository.commonDir, constants.W_OK);
  const { members, base } = await rosterOf(repository, policy);
  const entries = entriesOf(readQueue(await queueFileOf(repository)));
  const mainPath = await mainWorktreePath(repository);
  const loose = (only ?? entries.filter((entry) => !isOpen(entry)).map(({ branch }) => branch)).filter(
    (name) => !members.some(({ branch }) => branch === name),
  );
  const subjects = [
    ...members
      .filter(({ branch = '' }) => only?.includes(branch) ?? true)
      .map((member) => ({ member, branch: member.branch })),
    ...loose.map((branch) => ({ member: undefined, branch })),
  ];
  const cleanup: Cleanup = { dryRun, removed: [], kept: [] };
  for (const { member, branch } of subjects) {
    const tip = member ? member.head : await branchTip(repository, branch);
    if (!member && tip === undefined) continue;
    const subject = {
      name: member ? nameOfWorktree(member) : branch,
      branch: branch ?? null,
      path: member?.path ?? null,
    };
    try {
      if (branch !== undefined && branch === base?.name) throw new Refusal('it is the base branch');
      if (branch === 'main' || branch === 'master') throw new Refusal(`${branch} is meant to last`);
      if (member) await requireSpare(member, members, mainPath);
      if (!base || tip === undefined) throw new Refusal(base ? 'it has no commits' : 'there is no base branch');
      await requireLanded(repository, base, tip, member, branch);
      if (!dryRun && member) await removeWorktree(mainPath, member.path, false);
      if (!dryRun && branch !== undefined) await deleteBranch(mainPath, branch, tip);
      cleanup.removed.push({ ...subject, tip });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      cleanup.kept.push({ ...subject, reason: messageOf(error) });
    }
  }
  if (!dryRun) await noticeRemovals(repository, policy);
  return cleanup;
}

/** Refuses, with the reason, a worktree that is in use or holds anything but its commits. */
export async function requireSpare(member: Member, members: Member[], mainPath: string): Promise<void> {
  if (member.isMain) throw new Refusal('it is the main worktree');
  if (member.isCurrent) throw new Refusal('it is the current worktree');
  if (member.isLocked) throw new Refusal('it is locked');
  const holding = await holdingOf(member, members, mainPath);
  if (holding) throw new Refusal(holding.reason);
}

async function requireLanded(
  repository: Repository,
  base: Base,
  tip: string,
  member: Member | undefined,
  branch?: string,
): Promise<void> {
  if (!(await isMerged(repository, tip, base.tips)))
    throw new Refusal(`it has commits that are not merged into ${base.name}`);
  if ((await countOwnCommits(repository, tip, base.tips)) > 0) return;
  // A branch that was fast-forwarded into the base looks just like a fresh one. Only its past tells them apart.
  const logged = lastOwnCommit(repository, branch, member && gitDirsAt(member.path)?.gitDir);
  const commit = logged && (await resolveCommit(repository, logged));
  if (!commit) throw new Refusal('it is fresh: no commit was made on it');
  if (!(await isMerged(repository, commit, base.tips)))
    throw new Refusal(`its commit ${commit.slice(0, 8)} was undone, and is not merged`);
}
