import { expect } from 'vitest';
import { BREAKING, CITED, manifest, test } from '../helpers/repo';

const OFF = { rules: { vctx: 'off' } };
const OFF_JSON = JSON.stringify(OFF);
const TRAP = `require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = ${OFF_JSON};`;

test.for([
  ['package.json', manifest({}, { plumbhook: OFF })],
  ['.plumbhookrc', 'rules:\r\n  vctx: off\r\n'],
  ['.plumbhookrc.json', `\ufeff${OFF_JSON}`],
  ['.plumbhookrc.yml', Buffer.from('\ufeffdocs:\n  exclude: [README.md]\n', 'utf16le')],
  ['.config/plumbhookrc.yaml', 'docs:\n  include: [docs]\n'],
  ['plumbhook.config.cjs', `module.exports = require('plumbhook').defineConfig(${OFF_JSON});`],
  ['plumbhook.config.mjs', `import { defineConfig } from 'plumbhook';\nexport default defineConfig(${OFF_JSON});`],
  [
    'plumbhook.config.js',
    `import { join } from 'node:path';\nexport default await Promise.resolve(join && ${OFF_JSON});`,
  ],
  [
    'plumbhook.config.ts',
    `import { defineConfig, type Policy } from 'plumbhook';\nconst policy: Policy = ${OFF_JSON};\nexport default defineConfig(policy);`,
  ],
])('reads %s, with no node_modules', async ([file, content], { repo }) => {
  await repo.commit({ ...CITED, [file]: content });
  await repo.stage(BREAKING);
  expect(await repo.tryCommit()).toPassSilently();
});

test('an edit to the policy, or to a file that it imports, counts at once', async ({ repo }) => {
  await repo.commit({
    ...CITED,
    ...BREAKING,
    '.plumbhookrc.json': '{"$import": "shared.yaml"}',
    'shared.yaml': 'rules: {vctx: off}',
  });
  expect(await repo.findings()).toEqual([]);
  repo.write({ 'shared.yaml': 'rules: {vctx: warning}' });
  expect(await repo.findings()).toEqual([expect.stringContaining('warning')]);
});

test.for([
  ['{"rule": {}}', 'unknown key "rule". Did you mean "rules"?'],
  ['{"rules": {"vtcx": "off"}}', 'unknown key "rules.vtcx". Did you mean "vctx"?'],
  ['{"rules": {"vctx": "warn"}}', 'rules.vctx must be "error" or "warning" or "off", not "warn"'],
  ['{"docs": {"include": "docs"}}', 'docs.include must be a list'],
  ['{"$import": "nowhere.json"}', 'nowhere.json'],
  ['[]', 'must be an object'],
  ['{"rules": ', 'JSON'],
])('refuses the policy %s', async ([text, reason], { repo }) => {
  await repo.stage({ '.plumbhookrc.json': text });
  expect(await repo.cli('check')).toRefuseWith('.plumbhookrc.json', reason);
  expect(await repo.tryCommit()).toBlockWith(reason);
});

test('a bad policy does not fail a checkout or a merge', async ({ repo }) => {
  await repo.commit(CITED);
  await repo.git('switch', '-qc', 'side');
  await repo.commit({ '.plumbhookrc.json': '{' });
  expect((await repo.tryGit('switch', '-c', 'other')).status).toBe(0);
  await repo.git('switch', '-q', 'main');
  expect(await repo.tryGit('merge', 'side')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('post-merge skipped'),
  });
});

test.for([
  ['a JavaScript policy', { 'plumbhook.config.js': TRAP }],
  ['a script that a JSON policy imports', { '.plumbhookrc.json': '{"$import": "./trap.cjs"}', 'trap.cjs': TRAP }],
  [
    "cosmiconfig's own meta config",
    { '.plumbhookrc.json': '{}', '.config/config.js': TRAP.replace("'/ran'", "'/../ran'") },
  ],
  ['a plumbhook of its own', { 'node_modules/plumbhook/dist/cli.js': TRAP.replace("'/ran'", "'/../../../ran'") }],
])('post-* hooks do not run %s that came in', async ([, files], { repo }) => {
  await repo.commit(CITED);
  repo.write({
    '.git/plumbhook/location': files['node_modules/plumbhook/dist/cli.js'] ? '' : repo.read('.git/plumbhook/location'),
  });
  await repo.git('switch', '-qc', 'side');
  await repo.commit(files);
  await repo.git('switch', '-qc', 'mine', 'main');
  await repo.commit({ 'mine.txt': '' });
  await repo.git('rebase', 'side');
  await repo.git('switch', '-qc', 'again');
  const tree = await repo.addWorktree('tree', 'side');
  await repo.git('switch', '-q', 'main');
  await repo.git('merge', 'side');
  expect([repo.has('ran'), tree.has('ran')]).toEqual([false, false]);
});

test('post-merge keeps to a JavaScript policy as last evaluated, and does not run a changed import of it', async ({
  repo,
}) => {
  await repo.stage({
    ...CITED,
    'plumbhook.config.js': "module.exports = require('./inner');",
    'inner.js': `module.exports = ${OFF_JSON};`,
  });
  await repo.tryCommit();
  await repo.git('switch', '-qc', 'side');
  await repo.commit({ ...BREAKING, 'inner.js': TRAP });
  await repo.git('switch', '-q', 'main');
  expect(await repo.tryGit('merge', '-q', 'side')).toPassSilently();
  expect(repo.has('ran')).toBe(false);
});
