import { expect } from 'vitest';
import { BREAKING, citation, CITED, SOURCE, test } from '../helpers/repo';

const MOVED = `zero\n${SOURCE}`;

test('a token that was broken before still blocks when its doc or its target is in the commit', async ({ repo }) => {
  await repo.commit({ ...CITED, ...BREAKING });
  await repo.stage({ 'unrelated.txt': 'x' });
  expect(await repo.tryCommit()).toPassSilently();
  await repo.stage({ 'src/a.ts': `${BREAKING['src/a.ts']}five\n` });
  expect(await repo.tryCommit()).toBlockWith('README.md:3');
  await repo.git('reset', '-q', '--hard');
  await repo.stage({ 'README.md': `${CITED['README.md']}More.\n` });
  expect(await repo.tryCommit()).toBlockWith('README.md:3');
});

test('structure claims follow additions, deletions and renames', async ({ repo }) => {
  await repo.commit({ 'lib/a/x.ts': SOURCE, 'CHANGELOG.md': '[[vctx-exists-dir:lib/a/]]\n[[vctx-missing:tmp]]\n' });
  await repo.stage({ lib: null, 'src/a/x.ts': SOURCE, 'tmp/deep/y': '' });
  expect((await repo.json('check', '--staged')).findings).toMatchObject([
    { line: 1, suggestion: '[[vctx-exists-dir:src/a/]]', fixable: true },
    { line: 2, cause: 'This commit adds tmp/.', fixable: false },
  ]);
});

test('lines that only moved are found again, and --fix updates the range', async ({ repo }) => {
  await repo.commit(CITED);
  await repo.stage({ 'src/a.ts': MOVED });
  expect(await repo.tryCommit()).toBlockWith('moved to src/a.ts:3-4', 'plumbhook check --staged --fix');
  expect((await repo.cli('check', '--staged', '--fix', '--dry-run')).stdout).toContain('would fix');
  expect(repo.read('README.md')).toBe(CITED['README.md']);
  expect((await repo.cli('check', '--staged', '--fix')).status).toBe(0);
  expect(await repo.tryCommit()).toPassSilently();
  expect(repo.read('README.md')).toContain(citation('src/a.ts', MOVED, 3, 4));
  expect(await repo.git('status', '--porcelain')).toBe('');
});

test('moved lines are found with no history, and in a renamed file', async ({ folder }) => {
  folder.write({ ...CITED, 'src/a.ts': MOVED });
  await folder.cli('check', '--fix');
  expect(folder.read('README.md')).toContain(citation('src/a.ts', MOVED, 3, 4));
  await folder.git('init', '-q');
  await folder.commit();
  await folder.commit({ 'src/a.ts': null, 'lib/b.ts': `top\n${MOVED}` });
  await folder.cli('check', '--fix');
  expect(folder.read('README.md')).toContain(citation('lib/b.ts', `top\n${MOVED}`, 4, 5));
});

test('--fix never restamps changed lines, nor takes a twin elsewhere for them', async ({ repo }) => {
  const twins = 'a\nsame\nb\nsame\n';
  await repo.commit({ ...CITED, 't.ts': twins, 'T.md': citation('t.ts', twins, 2, 2) });
  await repo.stage({ ...BREAKING, 't.ts': 'a\nother\nb\nsame\n' });
  expect(await repo.json('check', '--staged', '--fix')).toMatchObject({ fixed: [], summary: { errors: 2 } });
});

test('--staged --fix repairs the index and the work tree, and keeps an unstaged edit unstaged', async ({ repo }) => {
  await repo.commit(CITED);
  await repo.stage({ 'src/a.ts': MOVED });
  repo.write({ 'README.md': `Draft\n${CITED['README.md'].replace(']]', ']] and more')}` });
  await repo.cli('check', '--staged', '--fix');
  const token = citation('src/a.ts', MOVED, 3, 4);
  expect(await repo.git('show', ':README.md')).toBe(`# Title\n\n${token}`);
  expect(repo.read('README.md')).toBe(`Draft\n# Title\n\n${token} and more\n`);
});

test('recite follows the changed lines, shows old against new, and leaves the doc unstaged', async ({ repo }) => {
  await repo.commit(CITED);
  const edited = 'zero\none\n2\n2.5\nthree\nfour\n';
  await repo.commit({ 'src/a.ts': edited });
  expect(await repo.at('src').cli('recite', '../README.md')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('  - two\n  + 2\n  + 2.5\n'),
  });
  expect(repo.read('README.md')).toBe(`# Title\n\n${citation('src/a.ts', edited, 3, 5)}\n`);
  expect(await repo.git('status', '--porcelain')).toBe(' M README.md');
});

test('recite keeps a whole-file citation whole, and says what it cannot accept', async ({ repo }) => {
  await repo.commit({
    'a.ts': SOURCE,
    'b.ts': 'b\n',
    'D.md': `${citation('a.ts', SOURCE, 1, 4)}\n${citation('b.ts', 'b\n', 1, 1)}\n`,
  });
  const edited = `1\n${SOURCE.slice(4)}five\n`;
  repo.write({ 'a.ts': edited, 'b.ts': null });
  expect(await repo.cli('recite', 'D.md')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('b.ts does not exist'),
  });
  expect(repo.read('D.md')).toBe(`${citation('a.ts', edited, 1, 5)}\n${citation('b.ts', 'b\n', 1, 1)}\n`);
  expect(await repo.cli('recite', 'nope.md')).toRefuseWith('nope.md is not a file');
});

test('cite needs no flags, in a subfolder too', async ({ repo }) => {
  const page = 'app/[id]/page.tsx';
  await repo.commit({ 'src/a.ts': SOURCE, [page]: SOURCE });
  expect((await repo.cli('cite', 'src/a.ts:2-3')).stdout).toBe(`${citation('src/a.ts', SOURCE, 2, 3)}\n`);
  expect((await repo.at('src').cli('cite', 'a.ts:2')).stdout).toBe(`${citation('src/a.ts', SOURCE, 2, 2)}\n`);
  const { stdout } = await repo.cli('cite', page);
  expect(stdout).toBe(`${citation(page, SOURCE, 1, 4)}\n`);
  await repo.commit({ 'README.md': stdout });
  await repo.stage({ [page]: 'changed' });
  expect(await repo.tryCommit()).toBlockWith('README.md:1');
  expect(await repo.cli('cite', 'src/a.ts:9')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not inside src/a.ts'),
  });
});

test('no path leaves the root, through a symlinked folder either', async ({ repo }) => {
  repo.write({ '../secret/key.txt': SOURCE, out: { symlink: '../secret' }, abs: { symlink: repo.path('../secret') } });
  for (const path of ['out/key.txt', 'abs/key.txt']) {
    expect(await repo.json('cite', '--path', path)).toEqual({ ok: false, reason: 'path_escape' });
    expect(await repo.json('verify', 'workspace', '--in-path', path)).toEqual({ ok: false, reason: 'path_escape' });
  }
  await repo.stage({ 'README.md': `${citation('out/key.txt', SOURCE, 1, 1)}\n[[vctx-missing:out/x]]` });
  expect(await repo.findings()).toHaveLength(2);
  expect(await repo.tryCommit()).toBlockWith('leads out of the root', '2 errors');
});

test('a nearly right token warns and does not block', async ({ repo }) => {
  await repo.stage({ 'src/a.ts': SOURCE, 'README.md': '[[vctx:src/a.ts#L1-L2@21066d1]]' });
  expect(await repo.tryCommit()).toMatchObject({ status: 0, stderr: expect.stringContaining('7 digits, not 8') });
  expect(await repo.json('verify', 'workspace', '--in-path', 'README.md')).toMatchObject({
    ok: true,
    total: 0,
    warnings: [{ line: 1 }],
  });
});
