// What is kept of removed worktrees and branches: a folder for each removal, and a group of refs by the same name.
//
// Whether a removal has happened is told by where its files are, and they move in one rename. Around that rename the
// worktree is locked, so that `git worktree prune` cannot take its index, and `settle` ends what a killed process began.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { releaseAnchors } from '../../git/anchors';
import type { BranchState } from '../../git/branch-state';
import { listRegistrations } from '../../git/registration';
import { type Repository, storeOf } from '../../git/repository';
import { mainWorktreePath } from '../../git/worktrees';
import type { Policy } from '../../policy/policy';
import { notice } from '../../report/notice';
import { DAY_MS } from '../../support/dates';
import { messageOf } from '../../support/errors';
import { listFolder, readText, statOf, writeAtomically } from '../../support/files';
import { deleteFolder } from '../../support/folders';
import { withLock } from '../../support/lock';
import { readStored } from '../stored';

export interface RemovalRecord {
  version: 1;
  /** `registration` is a worktree whose folder was missing already. */
  holds: 'files' | 'registration' | 'commits';
  removedAt: string;
  keptUntil: string;
  branch?: string;
  tip?: string;
  /** Set if the branch was deleted too. */
  branchState?: BranchState;
  /** Where the worktree, its registration and the main worktree were. */
  path?: string;
  gitDir?: string;
  mainPath: string;
  scope?: string[];
  /** A folder beside the worktree that holds its files, if it was on another disk than the repository. */
  elsewhere?: string;
  /** The folders that were deleted at once, since a tool rebuilds them. */
  deleted?: string[];
}

export interface Removal extends RemovalRecord {
  id: string;
}

export interface Parts {
  folder: string;
  record: string;
  gitDir: string;
  files: string;
  /** What is being deleted. */
  trash: string;
}

function removalsFolder(repository: Repository): string {
  return join(storeOf(repository), 'removed');
}

export function partsOf(repository: Repository, { id, elsewhere }: Pick<Removal, 'id' | 'elsewhere'>): Parts {
  const folder = join(removalsFolder(repository), id);
  const place = elsewhere ?? folder;
  return {
    folder,
    record: join(folder, 'removal.json'),
    gitDir: join(folder, 'git'),
    files: join(place, 'files'),
    trash: join(place, 'trash'),
  };
}

/** A record that holds nothing but commits so far. */
export async function newRemoval(
  repository: Repository,
  policy: Policy,
  what: Pick<Removal, 'branch' | 'tip' | 'path'>,
): Promise<Removal> {
  const now = Date.now();
  return {
    id: newId(repository, what.branch ?? basename(what.path ?? '')),
    version: 1,
    holds: 'commits',
    removedAt: new Date(now).toISOString(),
    keptUntil: new Date(now + policy.worktrees.keepDays * DAY_MS).toISOString(),
    ...what,
    mainPath: await mainWorktreePath(repository),
  };
}

/** Such as `feature-login-20260102-030405`. It is valid as a folder's name and in a ref. */
function newId(repository: Repository, name: string): string {
  const time = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  const stem = `${name.match(/\w+/g)?.join('-').slice(0, 60) ?? 'worktree'}-${time}`;
  let id = stem;
  for (let count = 2; statOf(join(removalsFolder(repository), id)); count++) id = `${stem}-${count}`;
  return id;
}

export function writeRemoval(repository: Repository, { id, ...record }: Removal): void {
  writeAtomically(partsOf(repository, { id }).record, `${JSON.stringify(record, null, 2)}\n`);
}

function readRemoval(file: string, id: string): Removal | undefined {
  const isWhole = ({ removedAt, keptUntil, mainPath }: Record<string, unknown>): boolean =>
    [removedAt, keptUntil, mainPath].every((value) => typeof value === 'string');
  const record = readStored<RemovalRecord | undefined>(file, undefined, isWhole);
  return record && { ...record, id };
}

/** Newest first. A folder whose record is damaged is neither listed nor ever deleted. */
export function readRemovals(repository: Repository): Removal[] {
  return listFolder(removalsFolder(repository))
    .flatMap((id) => readRemoval(partsOf(repository, { id }).record, id) ?? [])
    .sort((a, b) => b.removedAt.localeCompare(a.removedAt));
}

export function damagedRemovals(repository: Repository): string[] {
  return listFolder(removalsFolder(repository))
    .map((id) => ({ id, ...partsOf(repository, { id }) }))
    .flatMap(({ id, record, folder }) => (statOf(record) && !readRemoval(record, id) ? [folder] : []));
}

/** Runs `work` alone, and leaves every removal either done or undone, however `work` ends. */
export function withRemovals<T>(repository: Repository, work: () => T | Promise<T>): Promise<T> {
  return withLock(removalsFolder(repository), async () => {
    await settle(repository);
    try {
      return await work();
    } finally {
      // What fails here is taken up by the next command.
      await settle(repository).catch(() => undefined);
    }
  });
}

function lockReason(id: string): string {
  return `plumbhook is moving it, as ${id}; "plumbhook worktree restore" ends that\n`;
}

/** Keeps git's hands off the registration until `settle` has run. */
export function lockForMove(gitDir: string, { id }: Removal): void {
  writeAtomically(join(gitDir, 'locked'), lockReason(id));
}

export async function settle(repository: Repository): Promise<void> {
  const locked = new Map(listRegistrations(repository).map((gitDir) => [readText(join(gitDir, 'locked')), gitDir]));
  for (const id of listFolder(removalsFolder(repository))) {
    const folder = join(removalsFolder(repository), id);
    const freed = readRemoval(join(folder, 'freed.json'), id);
    const removal = readRemoval(join(folder, 'removal.json'), id);
    if (freed) await unlessStuck(erase(repository, freed), freed.elsewhere ?? folder);
    else if (listFolder(folder).every((name) => name.endsWith('.tmp'))) await deleteFolder(folder);
    if (!removal || removal.holds === 'commits') continue;
    const parts = partsOf(repository, removal);
    const registration = locked.get(lockReason(id));
    if (registration !== undefined && statOf(parts.files)) fs.renameSync(registration, parts.gitDir);
    else if (registration !== undefined) fs.rmSync(join(registration, 'locked'));
    if (statOf(parts.gitDir) ?? statOf(parts.files)) await unlessStuck(deleteFolder(parts.trash), parts.trash);
    else await free(repository, removal);
  }
}

const stuckFolders = new Set<string>();

/** A file that cannot be deleted, such as one that a container left to root, must not hold up the other removals. */
async function unlessStuck(deleting: Promise<void>, folder: string): Promise<void> {
  await deleting.catch((error: unknown) => {
    if (!stuckFolders.has(folder))
      notice(`could not delete ${messageOf(error)}`, `To free its space, delete this by hand: ${folder}`);
    stuckFolders.add(folder);
  });
}

/** Deletes for good. It writes nothing first, so it works on a full disk. */
export async function free(repository: Repository, removal: Removal): Promise<void> {
  const { folder, record } = partsOf(repository, removal);
  fs.renameSync(record, join(folder, 'freed.json'));
  await unlessStuck(erase(repository, removal), removal.elsewhere ?? folder);
}

async function erase(repository: Repository, removal: Removal): Promise<void> {
  const { folder, files, trash, gitDir } = partsOf(repository, removal);
  const deletions = await Promise.allSettled([files, trash, gitDir].map(deleteFolder));
  await releaseAnchors(repository, removal.id);
  for (const deletion of deletions) if (deletion.status === 'rejected') throw deletion.reason;
  if (removal.elsewhere !== undefined) tidyBeside(removal.elsewhere);
  await deleteFolder(folder);
}

/** A place for a worktree's files on the worktree's own disk. */
export function placeBeside(path: string, id: string): string {
  return join(dirname(path), '.plumbhook-removed', id);
}

export function makePlaceBeside(place: string): void {
  fs.mkdirSync(place, { recursive: true });
  writeAtomically(join(place, '..', '.gitignore'), '*\n');
}

function tidyBeside(place: string): void {
  if (statOf(place) && listFolder(place).length === 0) fs.rmdirSync(place);
  const parent = dirname(place);
  if (listFolder(parent).join() !== '.gitignore') return;
  fs.rmSync(join(parent, '.gitignore'));
  fs.rmdirSync(parent);
}

/** A shorter time in the policy does not take back what a removal promised. */
export function expiryOf({ removedAt, keptUntil }: Removal, keepDays: number): Date {
  return new Date(Math.max(Date.parse(keptUntil), Date.parse(removedAt) + keepDays * DAY_MS));
}

/** Frees what has been kept long enough. No hook does this. */
export async function expireRemovals(repository: Repository, keepDays: number): Promise<void> {
  if (listFolder(removalsFolder(repository)).length === 0) return;
  await withRemovals(repository, async () => {
    for (const removal of readRemovals(repository))
      if (expiryOf(removal, keepDays).getTime() < Date.now()) await free(repository, removal);
  });
}
