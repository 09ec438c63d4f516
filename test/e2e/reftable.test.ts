// These need git 2.45 or later. With GIT_TEST_DEFAULT_REF_FORMAT=reftable, the whole suite runs on reftable.
import { describe, expect } from 'vitest';
import { GIT_VERSION } from '../helpers/hooks';
import { test } from '../helpers/repo';

describe.skipIf(GIT_VERSION < 2.45)('with reftable', () => {
  async function start(repo) {
    await repo.git('init', '-q', '--ref-format=reftable');
    await repo.commit({ 'a.txt': '' });
    await repo.init();
    return repo.addWorktree('side');
  }

  test('overlap is announced, and the branch that a removed worktree had last is queued', async ({ folder: repo }) => {
    const side = await start(repo);
    await side.git('switch', '-qc', 'later');
    await side.commit({ 'a.txt': 'changed' });
    expect((await repo.tryGit('switch', '-c', 'mine', 'main')).output).toContain('a.txt');
    await repo.git('worktree', 'remove', side.root);
    expect((await repo.json('queue', 'list')).entries).toMatchObject([{ branch: 'later' }]);
  });

  test('cleanup tells a fast-forwarded branch from a fresh one', async ({ folder: repo }) => {
    const [side, fresh] = [await start(repo), await repo.addWorktree('fresh')];
    await side.commit({ 'b.txt': '' });
    await repo.git('merge', '-q', 'side');
    await repo.cli('worktree', 'clean');
    expect([side.has('.git'), fresh.has('.git')]).toEqual([false, true]);
  });

  test('the last commit is kept when another tool deletes the worktree with its branch', async ({ folder: repo }) => {
    const side = await start(repo);
    await side.stage({ 'b.txt': '' });
    await side.tryCommit();
    const tip = await side.git('rev-parse', 'HEAD');
    await repo.git('worktree', 'remove', side.root);
    await repo.git('branch', '-D', 'side');
    expect((await repo.cli('queue', 'list')).stderr).toContain(`git branch side ${tip}`);
  });
});
