import { expect } from 'vitest';
import { BREAKING, citation, CITED, CLI, fence, manifest, SOURCE, test } from '../helpers/repo';

test('a clean commit prints nothing', async ({ repo }) => {
  await repo.commit(CITED);
  await repo.stage({ 'src/b.ts': 'b', 'src/a.ts': `${SOURCE}five\n` });
  expect(await repo.tryCommit()).toPassSilently();
});

test('blocks an edit of cited lines, with the place in the untouched doc', async ({ repo }) => {
  await repo.commit(CITED);
  await repo.stage(BREAKING);
  expect(await repo.tryCommit()).toBlockWith('README.md:3:1', 'This commit changes src/a.ts', '- two', '+ TWO');
  expect(await repo.with({ PLUMBHOOK: '0' }).tryCommit()).toPassSilently();
});

test('commit -a checks what it is about to stage', async ({ repo }) => {
  await repo.commit(CITED);
  repo.write(BREAKING);
  expect(await repo.tryCommit('-a')).toBlockWith('README.md:3');
});

test('commit PATH checks only that path, whatever else is staged', async ({ repo }) => {
  await repo.commit({ ...CITED, 'other.txt': '1' });
  await repo.stage({ ...BREAKING, 'other.txt': '2' });
  expect(await repo.tryCommit('other.txt')).toPassSilently();
  await repo.git('reset', '-q');
  expect(await repo.tryCommit('src/a.ts')).toBlockWith('README.md:3');
});

test('--amend', async ({ repo }) => {
  await repo.commit(CITED);
  expect(await repo.tryCommit('--amend')).toPassSilently();
  await repo.stage(BREAKING);
  expect(await repo.tryCommit('--amend')).toBlockWith('README.md:3');
});

test('an unstaged break does not block, and an unstaged repair does not help', async ({ repo }) => {
  await repo.commit(CITED);
  await repo.stage({ 'src/a.ts': `${SOURCE}five\n` });
  repo.write(BREAKING);
  expect(await repo.tryCommit()).toPassSilently();
  await repo.stage();
  repo.write({ 'src/a.ts': SOURCE });
  expect(await repo.tryCommit()).toBlockWith('README.md:3');
  expect(repo.read('src/a.ts')).toBe(SOURCE);
});

test('an intent-to-add file is not in the commit, but an empty one is', async ({ repo }) => {
  await repo.commit(CITED);
  await repo.stage({ 'NOTES.md': '[[vctx-exists:new.ts]] [[vctx-exists:empty.ts]]', 'empty.ts': '' });
  repo.write({ 'new.ts': 'x', 'DRAFT.md': '[[vctx-exists:nowhere]]' });
  await repo.git('add', '-N', 'new.ts', 'DRAFT.md');
  expect(await repo.findings('--staged')).toEqual(['NOTES.md:1 error vctx [[vctx-exists:new.ts]]']);
  expect(await repo.tryCommit()).toBlockWith('git add new.ts');
});

test('the first commit', async ({ repo }) => {
  await repo.stage({ ...CITED, ...BREAKING });
  expect(await repo.tryCommit()).toBlockWith('README.md:3');
  await repo.stage(CITED);
  expect(await repo.tryCommit()).toPassSilently();
});

test('a merge answers for what the merging breaks, not for what either parent had broken', async ({ repo }) => {
  await repo.commit({ ...CITED, 'package.json': manifest({ a: 'x', b: 'x' }), 'clash.txt': '0' });
  await repo.git('switch', '-qc', 'side');
  await repo.commit({ ...BREAKING, 'SIDE.md': fence('npm run never\nnpm run b'), 'clash.txt': 'side' });
  await repo.git('switch', '-q', 'main');
  await repo.commit({ 'package.json': manifest({ a: 'x' }), 'clash.txt': 'main' });
  await repo.tryGit('merge', 'side');
  await repo.stage({ 'clash.txt': 'both' });
  expect(await repo.findings('--staged')).toEqual(['SIDE.md:3 error command npm run b']);
  await repo.stage({ 'package.json': manifest({ a: 'x', b: 'x' }) });
  expect(await repo.tryCommit()).toPassSilently();
});

test.for(['--sparse-index', '--no-sparse-index'])(
  'a sparse checkout (%s) has the files that are off the disk',
  async (flag, { repo }) => {
    await repo.commit({
      'src/a.ts': SOURCE,
      'lib/b.ts': 'b',
      'docs/a.md': `${CITED['README.md']}[[vctx-exists:lib/b.ts]]`,
    });
    await repo.git('sparse-checkout', 'set', flag, 'src');
    expect((await repo.json('check')).summary).toMatchObject({ claims: 2, errors: 0 });
    await repo.stage(BREAKING);
    expect(await repo.tryCommit()).toBlockWith('docs/a.md:3', '1 error');
  },
);

test('a shallow clone', async ({ hookless }) => {
  await hookless.commit({ a: '1' });
  await hookless.commit(CITED);
  const clone = await hookless.clone('--depth', '1');
  await clone.init();
  expect(await clone.cli('check', '--range', 'HEAD~1..HEAD')).toRefuseWith('shallow');
  await clone.stage(BREAKING);
  expect(await clone.tryCommit()).toBlockWith('README.md:3');
  expect(await clone.findings()).toHaveLength(1);
});

test('in a partial clone, a hook fetches nothing and does not guess', async ({ hookless }) => {
  await hookless.commit({ 'lib/a.ts': SOURCE, 'docs/far.md': '[[vctx-exists:keep.txt]]', 'keep.txt': '' });
  await hookless.git('config', 'uploadpack.allowFilter', 'true');
  const clone = await hookless.clone('--filter=blob:none', '--sparse');
  const missing = async () =>
    (await clone.git('rev-list', '--objects', '--missing=print', 'HEAD')).match(/^\?/gm).length;
  await clone.init();
  await clone.stage({ 'NEW.md': `${citation('lib/a.ts', SOURCE, 1, 1)}\n[[vctx-exists:gone]]` });
  expect(await clone.tryCommit()).toBlockWith('NEW.md:2', '1 error');
  expect(await missing()).toBe(2);
});

test('what lies in a submodule is unknown, and the submodule itself is a folder', async ({ repo }) => {
  await repo.git('init', '-q', '../library');
  await repo.at('../library').commit({ 'x.ts': SOURCE, 'README.md': '[[vctx-exists:nowhere]]' });
  await repo.git('submodule', '-q', 'add', '../library', 'lib');
  await repo.stage({ 'README.md': `[[vctx-exists-dir:lib]]\n${citation('lib/x.ts', SOURCE, 1, 2)}\n` });
  expect(await repo.tryCommit()).toPassSilently();
  expect(await repo.findings()).toEqual([]);
  await repo.git('rm', '-qf', 'lib');
  expect(await repo.tryCommit()).toBlockWith('README.md:1', 'deletes lib');
});

test('hooks installed in a submodule check that submodule', async ({ hookless }) => {
  await hookless.git('init', '-q', '../library');
  await hookless.at('../library').commit(CITED);
  await hookless.git('submodule', '-q', 'add', '../library', 'lib');
  const library = hookless.at('lib');
  await library.init();
  await library.stage(BREAKING);
  expect(await library.tryCommit()).toBlockWith('README.md:3');
});

test('from a subfolder, paths are still relative to the root', async ({ repo }) => {
  await repo.commit(CITED);
  repo.write(BREAKING);
  expect(await repo.at('src').tryCommit('-a')).toBlockWith('README.md:3');
  expect(await repo.at('src').findings('../README.md')).toEqual([expect.stringMatching(/^README.md:3 error/)]);
});

test('a hook script that changes folder first, in a linked worktree', async ({ hookless }) => {
  await hookless.commit(CITED);
  hookless.write({ '.git/hooks/pre-commit': `#!/bin/sh\ncd src && node '${CLI}' check --staged\n` });
  const tree = await hookless.addWorktree('side');
  tree.write(BREAKING);
  expect(await tree.tryCommit('-a')).toBlockWith('README.md:3');
});

test('non-ASCII and awkward names', async ({ repo }) => {
  const [source, doc] = ['größe 日本/-a $(x).ts', 'docs/指南 "x".md'];
  await repo.commit({ [source]: SOURCE, [doc]: citation(source, SOURCE, 1, 2) });
  await repo.stage({ [source]: 'changed\ntwo\n' });
  expect(await repo.tryCommit()).toBlockWith(`${doc}:1:1`, source);
});

test('a SHA-256 repository', async ({ folder }) => {
  await folder.git('init', '-q', '--object-format=sha256');
  await folder.init();
  await folder.stage(CITED);
  expect(await folder.tryCommit()).toPassSilently();
  await folder.stage(BREAKING);
  expect(await folder.tryCommit()).toBlockWith('README.md:3');
});
