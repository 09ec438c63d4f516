// Git has no hook for the removal of a worktree. The ledger remembers which there were, so that it can be noticed.
import { join } from 'node:path';
import { type Repository, storeOf } from '../git/repository';
import { listWorktrees, worktreesFingerprint } from '../git/worktrees';
import { isRecord } from '../support/errors';
import { writeAtomically } from '../support/files';
import { withLock } from '../support/lock';
import { dropReflogLinks, linkReflog, readLinkedReflog } from './reflog-links';
import { readStored, setAside } from './stored';

export interface KnownWorktree {
  path: string;
  branch?: string;
  /** As last seen. */
  head?: string;
  /** The name of a hard link to its reflog. */
  reflogLink?: string;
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

/** Cheap enough for every hook to ask. */
export function isLedgerCurrent(repository: Repository): boolean {
  return read(ledgerFile(repository))?.fingerprint === worktreesFingerprint(repository);
}

/** Records the linked worktrees. `onRemoved` runs before they are forgotten, so a crash cannot lose one. */
export function updateLedger(
  repository: Repository,
  onRemoved: (removed: KnownWorktree[], replaced: KnownWorktree[]) => Promise<void>,
): Promise<void> {
  const file = ledgerFile(repository);
  return withLock(file, async () => {
    const stored = read(file);
    if (!stored) setAside(file, 'the worktree ledger');
    const ledger = stored ?? EMPTY;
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
        reflogLink: linkReflog(repository, path),
      }));
    // Another worktree may have been made since, with the same folder or branch. Its reflog lacks the old one's last line.
    const isReplaced = ({ reflogLink }: KnownWorktree): boolean => {
      const last = worktrees.some((each) => each.reflogLink === reflogLink)
        ? undefined
        : readLinkedReflog(repository, reflogLink)?.trimEnd().split('\n').at(-1);
      return !!last && !worktrees.some((each) => readLinkedReflog(repository, each.reflogLink)?.includes(last));
    };
    // A worktree that was moved has its branch, or its detached commit, at another path.
    const isStillThere = (known: KnownWorktree): boolean =>
      live.some(
        ({ path, branch, head, isMain }) =>
          !isMain &&
          (path === known.path ||
            (known.branch === undefined ? !branch && head === known.head : branch === known.branch)),
      );
    const removed = ledger.worktrees.filter((known) => !isStillThere(known));
    const replaced = ledger.worktrees.filter((known) => !removed.includes(known) && isReplaced(known));
    if (removed.length + replaced.length > 0) await onRemoved(removed, replaced);
    writeAtomically(file, `${JSON.stringify({ ...ledger, fingerprint, worktrees }, null, 2)}\n`);
    dropReflogLinks(
      repository,
      worktrees.map(({ reflogLink }) => reflogLink),
    );
  });
}

function read(file: string): Ledger | undefined {
  const isKnown = (known: unknown): boolean => isRecord(known) && typeof known.path === 'string';
  return readStored(file, EMPTY, ({ worktrees }) => Array.isArray(worktrees) && worktrees.every(isKnown));
}
