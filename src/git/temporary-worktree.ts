import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { INTERRUPTS } from '../support/child';
import { realPath } from '../support/files';
import { gitDirsAt } from './layout';
import { contextAt, git } from './process';
import type { Repository } from './repository';
import { TEMPORARY_PREFIX } from './worktrees';

/** Runs `work` with a worktree that is removed afterwards. No hook fires in it, and ignored files stay between checkouts. */
export async function withTemporaryWorktree<T>(
  repository: Repository,
  start: string,
  work: (path: string, checkOut: (commit: string) => Promise<void>) => Promise<T>,
): Promise<T> {
  const path = realPath(mkdtempSync(join(tmpdir(), TEMPORARY_PREFIX)));
  const unhooked = ['-c', `core.hooksPath=${join(path, '.git', 'none')}`];
  // Whoever else listens, to end a command that runs there, goes first.
  const interrupt = (signal: NodeJS.Signals): void => {
    setImmediate(() => {
      for (const folder of [gitDirsAt(path)?.gitDir ?? path, path]) rmSync(folder, { recursive: true, force: true });
      release();
      process.kill(process.pid, signal);
    });
  };
  const release = (): void => INTERRUPTS.forEach((signal) => process.off(signal, interrupt));
  for (const signal of INTERRUPTS) process.on(signal, interrupt);
  try {
    await git(repository, [...unhooked, 'worktree', 'add', '--quiet', '--detach', path, start]);
    return await work(path, async (commit) => {
      await git(contextAt(path), [...unhooked, 'checkout', '--quiet', '--force', '--detach', commit]);
      await git(contextAt(path), ['clean', '-fdq']);
    });
  } finally {
    await git(repository, ['worktree', 'remove', '--force', '--force', path]).catch(() => undefined);
    rmSync(path, { recursive: true, force: true });
    release();
  }
}
