import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { findRepository, type Repository } from '../git/repository';
import { listWorktrees } from '../git/worktrees';
import { enqueueRemoved, noticeRemovals } from '../queue/removals';
import { notice } from '../report/notice';
import { isDefined } from '../support/collections';
import { decodeText } from '../support/encoding';
import { Refusal } from '../support/errors';
import { statOf } from '../support/files';
import { parseJsonObject } from '../support/json';
import { isAt } from '../worktrees/find';
import { type KnownWorktree, knownWorktrees } from '../worktrees/ledger';
import { policyWithoutRunning } from './context';

/** For tools that announce a removal, just before or after it. This queues the branch; it removes nothing. */
export async function worktreeRemove(): Promise<number> {
  const event = process.stdin.isTTY ? undefined : parseJsonObject(decodeText(await buffer(process.stdin)));
  if (typeof event?.worktree_path !== 'string' || event.worktree_path === '') {
    throw new Refusal('hook worktree-remove takes JSON on stdin: {"worktree_path": "/path/to/worktree"}');
  }
  const cwd = typeof event.cwd === 'string' ? event.cwd : undefined;
  const path = resolve(cwd ?? '.', event.worktree_path);

  for (const folder of [path, cwd, '.', dirname(path)].filter(isDefined)) {
    const repository = statOf(resolve(folder)) ? await findRepository(folder).catch(() => undefined) : undefined;
    const worktree = repository && (await worktreeAt(repository, path));
    if (!repository || !worktree) continue;
    const { policy } = await policyWithoutRunning(repository);
    await enqueueRemoved(repository, policy, worktree);
    await noticeRemovals(repository, policy);
    return 0;
  }
  // Another hook may have noticed the removal first, so this is no failure.
  notice(`${path} is no worktree that plumbhook knows; nothing was queued`);
  return 0;
}

async function worktreeAt(repository: Repository, path: string): Promise<KnownWorktree | undefined> {
  const linked = (await listWorktrees(repository)).filter(({ isMain }) => !isMain);
  return [...linked, ...knownWorktrees(repository)].find((worktree) => isAt(worktree, path));
}
