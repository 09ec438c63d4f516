import { join } from 'node:path';
import { readText } from '../support/files';
import type { Repository } from './repository';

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
