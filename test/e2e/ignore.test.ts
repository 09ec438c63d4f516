import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { projectRoot, test } from '../helpers/repo';

const FILES = { 'docs/a.md': '[b](b.md) [c](c.md)\n', 'docs/b.md': '# B', 'docs/c.md': '# C' };

test('a block says whose it is and how to get past it, and the audit says when that is no longer needed', async ({
  repo,
}) => {
  await repo.commit(FILES);
  await repo.stage({ 'docs/b.md': null });
  expect(await repo.tryCommit()).toBlockWith('plumbhook blocked', 'plumbhook ignore b.md docs/a.md', 'PLUMBHOOK=0');
  expect(await repo.cli('ignore', 'docs/none.md')).toRefuseWith('no doc says');
  expect(await repo.cli('ignore', 'b.md', 'docs/none.md')).toRefuseWith('is not a doc');
  expect(await repo.json('ignore', 'docs/b.md')).toMatchObject({ file: '.plumbhookrc.json', added: true });
  expect((await repo.cli('hook', 'pre-commit')).stderr).toContain('.plumbhookrc.json, which has unstaged changes');
  await repo.stage();
  expect(await repo.tryCommit()).toPassSilently();
  expect(await repo.at('docs').json('ignore', 'c.md', 'docs/a.md')).toMatchObject({ added: true });
  expect(await repo.at('docs').json('ignore', 'c.md', 'a.md')).toMatchObject({ added: false });
  expect((await repo.json('audit')).notes.filter((note) => note.includes('docs.ignore'))).toEqual([
    expect.stringContaining('c.md in docs/a.md'),
  ]);
});

test.for([
  ['.plumbhookrc.yaml', '# Ours\nbase: main\n', '# Ours\nbase: main\ndocs:\n  ignore:\n    - claim: "b.md"\n'],
  ['package.json', '{\n  "plumbhook": { "docs": { "ignore": [{ "claim": "x" }] } }\n}\n', /"x"[^]*"b\.md"/],
  ['plumbhook.config.cjs', 'module.exports = {};\n', /^module\.exports = \{\};\n$/],
])('ignore keeps what %s has', async ([file, policy, expected], { hookless: repo }) => {
  repo.write({ ...FILES, [file]: policy });
  expect((await repo.cli('ignore', 'b.md')).status).toBe(file.endsWith('.cjs') ? 2 : 0);
  expect(repo.read(file)).toMatch(expected);
});

test('a misspelt rule in a comment gets a warning', async ({ folder }) => {
  folder.write({ 'a.md': '<!-- plumbhook-disable link, anchr, orphan -- why -->' });
  expect((await folder.json('check')).findings).toMatchObject([
    { rule: 'opt-out', claim: 'anchr', column: 30, suggestion: 'anchor' },
  ]);
});

test('the action reports what a pull request breaks, with a total and a job summary', async ({ hookless: repo }) => {
  const BASE = await repo.commit({ ...FILES, 'old.md': '[a](gone.md)' });
  await repo.commit({ 'docs/b.md': null });
  const clone = await repo.clone('--depth=1');
  const { run } = parse(readFileSync(`${projectRoot}action.yml`, 'utf8')).runs.steps.at(-1);
  const env = { BASE, FAIL_ON: 'error', GITHUB_ACTION_PATH: projectRoot, GITHUB_STEP_SUMMARY: repo.path('../summary') };
  expect(await clone.with(env).run('bash', ['-e', '-c', run])).toBlockWith(
    '::error file=docs/a.md',
    'plumbhook found 1 error.',
  );
  expect(repo.read('../summary')).toContain('docs/a.md:1:5');
});
