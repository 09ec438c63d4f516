import fs from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { recreateBranch, restoreReflog } from '../../git/branch-state';
import { addWorktree } from '../../git/porcelain';
import { branchTip, listRefs } from '../../git/refs';
import { detach, gitLinkIn, registrationOf, relink } from '../../git/registration';
import type { Repository } from '../../git/repository';
import { checkOutIndex, listWorktrees, mainWorktreePath } from '../../git/worktrees';
import type { Policy } from '../../policy/policy';
import { codeOf, messageOf, Refusal } from '../../support/errors';
import { isVacant, listFolder, pathWithin, readText, realPath, statOf } from '../../support/files';
import { ownCommand } from '../../support/own-command';
import { shellQuote } from '../../support/words';
import { assignPorts, portsOf } from '../ports';
import { setScopeOf } from '../scopes/declare';
import { findRemoval } from './list';
import { free, lockForMove, partsOf, type Removal, withRemovals, writeRemoval } from './store';

export interface Restoration {
  id: string;
  /** `null` if it came back with a detached HEAD. */
  branch: string | null;
  /** `null` if only a branch was removed. */
  path: string | null;
  tip: string | null;
  /** What is not as it was. */
  notes: string[];
}

const REBUILT =
  'Its folder was missing, so the files were checked out from its index. If you have that folder elsewhere, delete this one and run "git worktree repair" there.';

export async function restoreRemoval(
  repository: Repository,
  policy: Policy,
  name: string,
  wantedPath?: string,
): Promise<Restoration> {
  const { removal, restoration } = await withRemovals(repository, async () => {
    const found = await findRemoval(repository, name);
    return { removal: found, restoration: await bringBack(repository, found, wantedPath) };
  });
  const { path, branch, notes } = restoration;
  // Outside the lock, since the hooks of `git worktree add` may want it.
  if (removal.holds === 'commits' && path !== null) {
    await addWorktree(await mainWorktreePath(repository), path, branch ?? removal.tip ?? '');
    await withRemovals(repository, () => free(repository, removal));
    notes.push('Another tool removed it, so only its commits were kept.');
  }
  if (removal.deleted?.length) notes.push(`Install or build these again: ${removal.deleted.join(', ')}`);
  const ports = path === null ? undefined : portsOf(registrationOf(repository, path));
  if (path !== null && ports && (await assignPorts(repository, policy, path))?.first !== ports.first)
    notes.push('Another worktree has taken its ports, so it has new ones.');
  if (removal.scope && path !== null) {
    await setScopeOf(repository, policy, path, removal.scope, true).catch((error: unknown) => {
      notes.push(`It has no scope now: ${messageOf(error).split('\n')[0] ?? ''}`);
    });
  }
  return restoration;
}

async function bringBack(repository: Repository, removal: Removal, wantedPath?: string): Promise<Restoration> {
  const { id, branch, tip, holds } = removal;
  const path = wantedPath === undefined ? await formerPath(repository, removal) : realPath(wantedPath);
  if (path !== undefined) refuseIfTaken(repository, removal, path);
  const parts = partsOf(repository, removal);
  if (holds === 'files' && !statOf(parts.files))
    throw new Refusal(`its files were kept in ${parts.files}, which is not there now; is that disk mounted?`);
  if (holds === 'files' && !statOf(parts.gitDir))
    throw new Refusal(`its index and HEAD are gone; copy what you need from ${parts.files}`);

  const obstacle = await reviveBranch(repository, removal, path !== undefined);
  const restoration = {
    id,
    branch: obstacle === undefined ? (branch ?? null) : null,
    path: path ?? null,
    tip: tip ?? null,
  };
  if (holds === 'commits') {
    if (obstacle !== undefined)
      throw new Refusal(`${obstacle}\nTo get the kept commits under another name: git branch NAME ${tip ?? ''}`);
    if (path === undefined) await free(repository, removal);
    return { ...restoration, notes: [] };
  }
  // The index and the files go with the old commit. On another one they would look like its undoing.
  if (obstacle !== undefined && tip !== undefined) await detach(repository, parts.gitDir, tip);
  const isRebuilt = holds === 'registration' && isVacant(path ?? '');
  await moveBack(repository, removal, path ?? '');
  // The deleted branch's reflog has no place to go back to, so its commits stay kept.
  if (obstacle !== undefined && removal.branchState)
    writeRemoval(repository, { ...removal, holds: 'commits', path: undefined, scope: undefined, deleted: [] });
  const note = `${obstacle ?? ''}, so the worktree is at its old commit, on no branch. To name one: git switch -c NAME`;
  return { ...restoration, notes: [...(obstacle === undefined ? [] : [note]), ...(isRebuilt ? [REBUILT] : [])] };
}

/** A worktree that lay inside the project's folder follows it when that is renamed. */
async function formerPath(repository: Repository, { path, mainPath }: Removal): Promise<string | undefined> {
  // In a bare layout, the project's folder is the one around the repository.
  const hasFollowed =
    path !== undefined &&
    (pathWithin(mainPath, path) !== undefined ||
      (!statOf(dirname(mainPath)) && pathWithin(dirname(mainPath), path) !== undefined));
  return hasFollowed ? resolve(await mainWorktreePath(repository), relative(mainPath, path)) : path;
}

function refuseIfTaken(repository: Repository, removal: Removal, path: string): void {
  const hasReturned =
    removal.holds === 'registration' && basename(gitLinkIn(path) ?? '') === basename(removal.gitDir ?? '/');
  const isRegistered = registrationOf(repository, path) !== undefined;
  if (!isRegistered && (isVacant(path) || hasReturned)) return;
  throw new Refusal(
    `${path} ${isRegistered ? 'is another worktree now' : 'exists already'}\n` +
      `To restore it elsewhere: ${ownCommand()} worktree restore ${shellQuote(removal.id)} --path FOLDER`,
  );
}

/** Gives the reason if the branch cannot be had as it was. */
async function reviveBranch(
  repository: Repository,
  { branch, tip, branchState }: Removal,
  isCheckedOut: boolean,
): Promise<string | undefined> {
  if (branch === undefined || tip === undefined) return undefined;
  const now = await branchTip(repository, branch);
  if (now === undefined) {
    const rival = [...(await listRefs(repository, ['refs/heads/'])).keys()]
      .map((ref) => ref.slice('refs/heads/'.length))
      .find((other) => other.startsWith(`${branch}/`) || branch.startsWith(`${other}/`));
    if (rival !== undefined) return `the branch ${rival} is in the way of ${branch}`;
    await recreateBranch(repository, branch, tip, branchState);
    return undefined;
  }
  if (now !== tip) return `${branch} is at another commit now`;
  restoreReflog(repository, branch, branchState);
  const holder = (await listWorktrees(repository)).find((worktree) => worktree.branch === branch);
  return holder && isCheckedOut ? `${branch} is checked out in ${holder.path}` : undefined;
}

async function moveBack(repository: Repository, removal: Removal, path: string): Promise<void> {
  const parts = partsOf(repository, removal);
  const before = { path: removal.path ?? path, gitDir: removal.gitDir ?? '' };
  const after = { path, gitDir: vacantRegistration(repository, basename(before.gitDir)) };
  const isEmpty = removal.holds === 'registration' && listFolder(path).length === 0;
  for (const folder of [dirname(after.gitDir), isEmpty ? path : dirname(path)])
    fs.mkdirSync(folder, { recursive: true });
  await relink(
    repository,
    { path: removal.holds === 'files' ? parts.files : path, gitDir: parts.gitDir },
    before,
    after,
  );
  writeRemoval(repository, { ...removal, ...after });
  if (!readText(join(parts.gitDir, 'locked'))) lockForMove(parts.gitDir, removal);
  fs.renameSync(parts.gitDir, after.gitDir);
  if (isEmpty) await checkOutIndex(path);
  if (removal.holds !== 'files') return;
  try {
    fs.renameSync(parts.files, path);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
    throw new Refusal(
      `${path} is on another disk than the kept files in ${parts.files}; choose a folder on that disk with --path`,
    );
  }
}

function vacantRegistration({ commonDir }: Repository, name: string): string {
  let gitDir = join(commonDir, 'worktrees', name);
  for (let count = 1; statOf(gitDir); count++) gitDir = join(commonDir, 'worktrees', `${name}${count}`);
  return gitDir;
}
