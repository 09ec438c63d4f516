import { join } from 'node:path';
import { readText } from '../support/files';
import { askReftable, usesReftable } from './reftable';
import { listRegistrations } from './registration';
import type { Repository } from './repository';
import { readSymbolicRef } from './symbolic-ref';

interface ReflogEntry {
  from?: string;
  to: string;
  time: number;
  message: string;
}

const MAKES_COMMIT = /^(?:commit|cherry-pick|revert|am)\b/;

/** Oldest first. */
export function readReflog(gitDir: string, ref: string): ReflogEntry[] {
  if (!usesReftable(gitDir)) {
    const lines = (readText(join(gitDir, 'logs', ref)) ?? '').matchAll(/^(\w+) (\w+) .*?> (\d+) [+-]\d{4}\t?(.*)$/gm);
    return [...lines].map(([, from, to = '', time, message = '']) => ({ from, to, time: Number(time), message }));
  }
  const format = ['--no-show-signature', '--date=unix', '--format=%H %gd %gs'];
  const log = askReftable(gitDir, ['log', '--walk-reflogs', ...format, ref, '--']) ?? '';
  return [...log.matchAll(/^(\w+) \S*@\{(\d+)\} ?(.*)$/gm)]
    .reverse()
    .map(([, to = '', time, message = ''], at, all) => ({ from: all[at - 1]?.[1], to, time: Number(time), message }));
}

function reflogOfBranch({ commonDir }: Repository, branch: string): ReflogEntry[] {
  return readReflog(commonDir, `refs/heads/${branch}`);
}

/** Whether HEAD has just come, for the first time, to a branch that has not moved since it was made. */
export function isOnNewBranch(repository: Repository): boolean {
  const branch = /^refs\/heads\/(.+)/.exec(readSymbolicRef(repository.gitDir, 'HEAD') ?? '')?.[1];
  if (branch === undefined) return false;
  const moves = reflogOfBranch(repository, branch);
  if (moves.length !== 1 || !moves[0]?.message.startsWith('branch: Created from ')) return false;
  return readReflog(repository.gitDir, 'HEAD').filter(({ message }) => message.endsWith(` to ${branch}`)).length === 1;
}

/** The last commit that was made on a branch, or fetched for it; without a branch, in the worktree with this git folder. */
export function lastOwnCommit(
  repository: Repository,
  branch: string | undefined,
  gitDir: string | undefined,
): string | undefined {
  const entries = branch !== undefined ? reflogOfBranch(repository, branch) : gitDir ? readReflog(gitDir, 'HEAD') : [];
  const isOwn = ({ message }: ReflogEntry): boolean =>
    MAKES_COMMIT.test(message) || (/^branch: Created from \S+\//.test(message) && message.endsWith(`/${branch ?? ''}`));
  return entries.findLast(isOwn)?.to;
}

/**
 * What came into a worktree after its first `skipped` moves and was not made there: where a pull, a switch or a rebase
 * led, and the other side of each merge. Oldest first, as revisions.
 */
export function arrivalsSince(gitDir: string, skipped: number): string[] {
  const made = new Set<string>();
  return readReflog(gitDir, 'HEAD')
    .slice(skipped)
    .flatMap(({ to, message }) => {
      const isMerge = /^commit \(merge\)|: Merge made by/.test(message);
      const isReplayed = /\((?:pick|continue|squash|fixup|reword|edit)\): /.test(message);
      if (isMerge || isReplayed || MAKES_COMMIT.test(message)) made.add(to);
      return isMerge ? [`${to}^2`] : made.has(to) ? [] : [to];
    });
}

/** The commits that were made while the branch was checked out. */
export function commitsMadeOn(repository: Repository, branch: string): string[] {
  return reflogOfBranch(repository, branch).flatMap(({ to, message }) => (MAKES_COMMIT.test(message) ? [to] : []));
}

export function formerNamesOf(repository: Repository, branch: string): string[] {
  return reflogOfBranch(repository, branch).flatMap(
    ({ message }) => /^Branch: renamed refs\/heads\/(\S+) to /.exec(message)?.[1] ?? [],
  );
}

/** Where a branch stood when a worktree last left it. That outlasts the branch, whose own log goes with it. */
export function lastSeenAt(repository: Repository, branch: string): string | undefined {
  return [repository.commonDir, ...listRegistrations(repository)]
    .flatMap((gitDir) => readReflog(gitDir, 'HEAD'))
    .filter(({ message }) => message.startsWith(`checkout: moving from ${branch} to `))
    .sort((a, b) => a.time - b.time)
    .at(-1)?.from;
}
