// A worktree in which a fleet's worker is running is in use, however clean it looks.
import { join } from 'node:path';
import { gitDirsAt } from '../git/layout';
import { readCacheFile, writeCacheFile } from '../support/cache-file';
import { parseJsonObject } from '../support/json';
import { type Identity, isAlive } from '../support/processes';

/** It goes when the worktree does. */
function noteOf(worktreePath: string): string | undefined {
  const gitDir = gitDirsAt(worktreePath)?.gitDir;
  return gitDir && join(gitDir, 'plumbhook-occupant');
}

export function noteRunningWorker(worktreePath: string, process: Identity): void {
  const file = noteOf(worktreePath);
  if (file) writeCacheFile(file, JSON.stringify(process));
}

export function isOccupied(worktreePath: string): boolean {
  const file = noteOf(worktreePath);
  return file !== undefined && isAlive(parseJsonObject(readCacheFile(file)) as Identity | undefined);
}
