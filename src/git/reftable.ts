// A reftable repository keeps HEAD, refs and reflogs in binary tables, so git has to be asked about them.
// https://git-scm.com/docs/reftable
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { statOf } from '../support/files';
import { contextAt } from './process';

/** `gitDir` is the common git folder or a linked worktree's own. */
export function usesReftable(gitDir: string): boolean {
  return statOf(join(gitDir, 'reftable')) !== undefined;
}

/** Stands in for the reading of a file, so it waits, and gives `undefined` for what is not there. */
export function askReftable(gitDir: string, args: string[]): string | undefined {
  const env = { ...contextAt(gitDir).env, GIT_DIR: gitDir, LC_ALL: 'C' };
  const { status, stdout } = spawnSync('git', args, { env, encoding: 'utf8', maxBuffer: Infinity, windowsHide: true });
  return status === 0 ? stdout.trimEnd() : undefined;
}
