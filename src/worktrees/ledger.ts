// Git has no hook for the removal of a worktree. The ledger remembers which there were, so that it can be noticed.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { type Repository, storeOf } from '../git/repository';
import { listWorktrees, worktreesFingerprint } from '../git/worktrees';
import { notice } from '../report/notice';
import { isRecord, Refusal } from '../support/errors';
import { readText, writeAtomically } from '../support/files';
import { parseJsonObject } from '../support/json';
import { withLock } from '../support/lock';

export interface KnownWorktree {
  path: string;
  branch?: string;
  /** As last seen. */
  head?: string;
}

interface Ledger {
  version: 1;
  /** Of the worktrees when this was written. */
  fingerprint: string;
  worktrees: KnownWorktree[];
}

const EMPTY: Ledger = { version: 1, fingerprint: '', worktrees: [] };

function ledgerFile(repository: Repository): string {
  return join(storeOf(repository), 'worktrees.json');
}

export function knownWorktrees(repository: Repository): KnownWorktree[] {
  return read(ledgerFile(repository))?.worktrees ?? [];
}

/** Starts no process, so every hook can ask. */
export function isLedgerCurrent(repository: Repository): boolean {
  return read(ledgerFile(repository))?.fingerprint === worktreesFingerprint(repository);
}

/** Records the linked worktrees. `onRemoved` runs before they are forgotten, so a crash cannot lose one. */
export function updateLedger(
  repository: Repository,
  onRemoved: (removed: KnownWorktree[]) => Promise<void>,
): Promise<void> {
  const file = ledgerFile(repository);
  return withLock(file, async () => {
    const ledger = read(file) ?? setAside(file);
    const fingerprint = worktreesFingerprint(repository);
    // A locked worktree's folder may be on a disk that is only unplugged.
    const live = (await listWorktrees(repository)).filter(({ isMissing, isLocked }) => !isMissing || isLocked);
    const worktrees = live
      .filter(({ isMain }) => !isMain)
      .map(({ path, branch, head }) => ({
        ...ledger.worktrees.find((known) => known.path === path),
        path,
        branch,
        head,
      }));
    // A worktree that was moved has its branch, or its detached commit, at another path.
    const isStillThere = (known: KnownWorktree): boolean =>
      live.some(
        ({ path, branch, head, isMain }) =>
          !isMain &&
          (path === known.path ||
            (known.branch === undefined ? !branch && head === known.head : branch === known.branch)),
      );
    const removed = ledger.worktrees.filter((known) => !isStillThere(known));
    if (removed.length > 0) await onRemoved(removed);
    writeAtomically(file, `${JSON.stringify({ ...ledger, fingerprint, worktrees }, null, 2)}\n`);
  });
}

/** `undefined` if it is damaged. */
function read(file: string): Ledger | undefined {
  const text = readText(file);
  if (text === undefined) return EMPTY;
  const ledger = parseJsonObject(text);
  if (typeof ledger?.version === 'number' && ledger.version > 1) {
    throw new Refusal(`${file} was written by a newer plumbhook; upgrade this one`);
  }
  const worktrees: unknown = ledger?.worktrees;
  const isWhole =
    Array.isArray(worktrees) && worktrees.every((known) => isRecord(known) && typeof known.path === 'string');
  return isWhole ? (ledger as unknown as Ledger) : undefined;
}

function setAside(file: string): Ledger {
  const kept = `${file}.damaged-${Date.now()}`;
  renameSync(file, kept);
  notice(`the worktree ledger was damaged and is started anew; the old one is kept as ${kept}`);
  return EMPTY;
}
