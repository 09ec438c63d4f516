import { expect } from 'vitest';
import { test } from '../helpers/repo';

const FILES = { 'src/a.ts': 'a\n', 'src/b.ts': 'b\n', 'src/c.ts': 'c\n', 'docs/d.txt': 'd\n' };

test.for([
  ['switch', '-c'],
  ['checkout', '-b'],
])('git %s %s names the worktrees whose changes meet ours, with the files', async (command, { repo }) => {
  await repo.commit(FILES);
  const [other, apart] = [await repo.addWorktree('other'), await repo.addWorktree('apart')];
  await other.commit({ 'src/a.ts': 'committed' });
  other.write({ 'src/b.ts': 'uncommitted', 'new/größe.ts': 'untracked', 'src/c.ts': 'only theirs' });
  await apart.commit({ 'docs/d.txt': 'x' });
  repo.write({ 'src/a.ts': '1', 'src/b.ts': '2', 'new/größe.ts': '3' });
  expect((await repo.tryGit(...command, 'mine', '-q')).output).toBe(
    `plumbhook: mine changes the same files as 1 other worktree\n  other (${other.root}): new/größe.ts, src/a.ts, src/b.ts\n`,
  );
});

test('with nothing to compare yet, it says which areas the others hold', async ({ repo }) => {
  await repo.commit(FILES);
  const other = await repo.addWorktree('other');
  expect(other.hookOutput).toBe('');
  await other.commit({ 'src/a.ts': '1', 'src/b.ts': '2', 'docs/d.txt': '3' });
  expect((await repo.addWorktree('fresh')).hookOutput).toContain(`other (${other.root}): src/ (2 files), docs/d.txt`);
});

test("from a linked worktree and with a start point, a renamed file's old name counts", async ({ repo }) => {
  await repo.commit(FILES);
  const [other, mine] = [await repo.addWorktree('other'), await repo.addWorktree('mine')];
  await other.commit({ 'src/a.ts': null, 'lib/a.ts': 'a\n' });
  await mine.commit({ 'src/a.ts': 'edited' });
  await mine.git('switch', '-q', '--detach', 'main');
  expect((await mine.tryGit('switch', '-c', 'next', 'mine')).output).toContain(`other (${other.root}): src/a.ts`);
});

test("a stacked branch does not overlap with its parent's own commits", async ({ repo }) => {
  await repo.commit(FILES);
  await (await repo.addWorktree('parent')).commit({ 'src/a.ts': '1' });
  expect((await repo.addWorktree('child', 'parent')).hookOutput).not.toContain('same files');
});

test('commits from upstream are no work of a branch, although the local main is stale', async ({
  hookless: origin,
}) => {
  await origin.commit(FILES);
  const repo = await origin.clone();
  await repo.init();
  await origin.commit({ 'src/a.ts': 'upstream' });
  await repo.git('fetch', '-q');
  await repo.addWorktree('one', 'origin/main');
  expect((await repo.addWorktree('two', 'origin/main')).hookOutput).toBe('');
});

test('a plain switch, a rebase and a policy with the rule off are silent', async ({ repo }) => {
  await repo.commit(FILES);
  await (await repo.addWorktree('other')).commit({ 'src/a.ts': '1' });
  await repo.git('switch', '-qc', 'mine');
  await repo.commit({ 'src/a.ts': '2' });
  expect(await repo.tryGit('switch', '-q', 'main')).toPassSilently();
  await repo.commit({ 'src/b.ts': '3' });
  expect(await repo.tryGit('switch', '-q', 'mine')).toPassSilently();
  expect(await repo.tryGit('rebase', '-q', 'main')).toPassSilently();
  repo.write({ '.plumbhookrc': 'rules: {overlap: off}' });
  expect(await repo.tryGit('switch', '-qc', 'next')).toPassSilently();
});
