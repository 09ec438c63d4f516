// The one way in which plumbhook removes a worktree or a branch. `restore.ts` undoes it.
import fs from 'node:fs';
import { join } from 'node:path';
import { anchor, commitsLoggedFor, objectIdsIn, objectsNamedBy } from '../../git/anchors';
import { stateOfBranch } from '../../git/branch-state';
import { deleteBranch } from '../../git/porcelain';
import { registrationOf } from '../../git/registration';
import type { Repository } from '../../git/repository';
import { ignoredPaths, trackedPaths } from '../../git/worktrees';
import type { Policy } from '../../policy/policy';
import { codeOf, messageOf, Refusal } from '../../support/errors';
import { isWithin } from '../../support/paths';
import type { ListedWorktree } from '../worktree-list';
import { rebuildableFolders } from './rebuildable';
import {
  lockForMove,
  makePlaceBeside,
  newRemoval,
  partsOf,
  placeBeside,
  type Removal,
  settle,
  withRemovals,
  writeRemoval,
} from './store';
import { type Receipt, receiptOf } from './receipt';

export interface Target {
  worktree?: ListedWorktree;
  branch?: string;
  tip?: string;
  deletesBranch: boolean;
  /** Paths in the worktree that other worktrees link to. */
  linked?: string[];
  /** Where a missing worktree's folder is now, if that is known. */
  movedTo?: string;
}

/** `repository` must have been opened outside the worktree. If it fails, the worktree is still there or is kept whole. */
export function removeReversibly(repository: Repository, policy: Policy, target: Target): Promise<Receipt> {
  const { worktree, branch, tip, deletesBranch, linked = [] } = target;
  return withRemovals(repository, async () => {
    const gitDir = worktree && registrationOf(repository, worktree.path);
    if (worktree && gitDir === undefined) throw new Refusal(`${worktree.path} is no longer a worktree`);
    const path = worktree?.isMissing === false ? worktree.path : undefined;
    const [tracked, ignored] =
      path === undefined ? [[], []] : await Promise.all([trackedPaths(path), ignoredPaths(path)]);
    const deleted = path === undefined ? [] : rebuildableFolders(path, [...tracked, ...linked]);
    const branchState = branch === undefined ? undefined : await stateOfBranch(repository, branch);
    const removal: Removal = {
      ...(await newRemoval(repository, policy, { branch, tip, path: target.movedTo ?? worktree?.path })),
      holds: path !== undefined ? 'files' : worktree ? 'registration' : 'commits',
      gitDir,
      scope: worktree?.scope?.patterns,
      branchState: deletesBranch ? branchState : undefined,
      deleted,
    };
    writeRemoval(repository, removal);
    await anchor(repository, removal.id, tip, [
      ...(gitDir === undefined ? [] : await objectsNamedBy(repository, gitDir)),
      ...(branch === undefined ? [] : await commitsLoggedFor(repository, `refs/heads/${branch}`)),
      ...objectIdsIn(branchState?.reflog),
    ]);
    if (gitDir !== undefined && path !== undefined) await moveAway(repository, removal, path, gitDir);
    else if (gitDir !== undefined) fs.renameSync(gitDir, partsOf(repository, removal).gitDir);

    const isDeleted = (each: string): boolean => deleted.some((folder) => isWithin(folder, each));
    const receipt = receiptOf(
      repository,
      removal,
      ignored.filter((each) => !isDeleted(each)),
    );
    if (!deletesBranch || branch === undefined || tip === undefined) return receipt;
    return deleteBranch(removal.mainPath, branch, tip).then(
      () => receipt,
      (error: unknown) => {
        if (!worktree) throw error;
        return { ...receipt, branchKept: messageOf(error) };
      },
    );
  });
}

async function moveAway(repository: Repository, removal: Removal, path: string, gitDir: string): Promise<void> {
  lockForMove(gitDir, removal);
  try {
    moveFiles(repository, removal, path);
  } catch (error) {
    const cause = codeOf(error) === 'EBUSY' ? 'it is a mount point, or in use' : messageOf(error);
    throw new Refusal(`its folder cannot be moved: ${cause}`);
  }
  await settle(repository);
  const { files, trash } = partsOf(repository, removal);
  try {
    // A kill must not leave half a `node_modules` to be restored, so each goes in one step. `settle` deletes them.
    fs.mkdirSync(trash);
    for (const [at, folder] of (removal.deleted ?? []).entries())
      fs.renameSync(join(files, folder), join(trash, String(at)));
  } catch {
    // They are kept with the rest.
  }
}

function moveFiles(repository: Repository, removal: Removal, path: string): void {
  try {
    fs.renameSync(path, partsOf(repository, removal).files);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
    removal.elsewhere = placeBeside(path, removal.id);
    writeRemoval(repository, removal);
    makePlaceBeside(removal.elsewhere);
    fs.renameSync(path, partsOf(repository, removal).files);
  }
}
