import { join } from 'node:path';
import { listFolder, readText } from '../support/files';
import type { Repository } from './repository';

const MAKES_COMMIT = /\t(?:commit|cherry-pick|revert|am)\b/;

/** Whether HEAD has just come, for the first time, to a branch that has not moved since it was made. */
export function isOnNewBranch({ gitDir, commonDir }: Repository): boolean {
  const branch = /^ref: refs\/heads\/(.+)/.exec(readText(join(gitDir, 'HEAD')) ?? '')?.[1];
  if (branch === undefined) return false;
  const moves =
    readText(join(commonDir, 'logs/refs/heads', branch))
      ?.trimEnd()
      .split('\n') ?? [];
  if (moves.length !== 1 || !moves[0]?.includes('\tbranch: Created from ')) return false;
  const visits = readText(join(gitDir, 'logs/HEAD')) ?? '';
  return visits.split(` to ${branch}\n`).length === 2;
}

/** The last commit that was made on a branch, or fetched for it; without a branch, in the worktree with this git folder. */
export function lastOwnCommit(
  { commonDir }: Repository,
  branch: string | undefined,
  gitDir: string | undefined,
): string | undefined {
  const file = branch === undefined ? gitDir && join(gitDir, 'logs/HEAD') : join(commonDir, 'logs/refs/heads', branch);
  const isOwn = (line: string): boolean =>
    MAKES_COMMIT.test(line) || (/\tbranch: Created from \S+\//.test(line) && line.endsWith(`/${branch ?? ''}`));
  return (file === undefined ? undefined : readText(file))?.split('\n').findLast(isOwn)?.split(' ')[1];
}

/** The commits that were made while the branch was checked out. */
export function commitsMadeOn({ commonDir }: Repository, branch: string): string[] {
  const lines = readText(join(commonDir, 'logs/refs/heads', branch))?.split('\n') ?? [];
  return lines.filter((line) => MAKES_COMMIT.test(line)).flatMap((line) => line.split(' ')[1] ?? []);
}

export function formerNamesOf({ commonDir }: Repository, branch: string): string[] {
  const log = readText(join(commonDir, 'logs/refs/heads', branch)) ?? '';
  return [...log.matchAll(/\tBranch: renamed refs\/heads\/(\S+) to /g)].map(([, name = '']) => name);
}

/** Where a branch stood when a worktree last left it. That outlasts the branch, whose own log goes with it. */
export function lastSeenAt({ commonDir }: Repository, branch: string): string | undefined {
  const gitDirs = [
    commonDir,
    ...listFolder(join(commonDir, 'worktrees')).map((name) => join(commonDir, 'worktrees', name)),
  ];
  const lines = gitDirs.flatMap((gitDir) => readText(join(gitDir, 'logs/HEAD'))?.split('\n') ?? []);
  const timeOf = (line: string): number => Number(/> (\d+) /.exec(line)?.[1]);
  const leavings = lines.filter((line) => line.includes(`\tcheckout: moving from ${branch} to `));
  return leavings
    .sort((a, b) => timeOf(a) - timeOf(b))
    .at(-1)
    ?.split(' ')[0];
}
