import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { expectFiring } from '../helpers/hooks';
import { BREAKING, CITED, CLI, manifest, projectRoot, test } from '../helpers/repo';

test('as a dev dependency, an install sets up each clone, and passes without it', async ({ hookless: repo }) => {
  const own = manifest({ prepare: 'true' }, { devDependencies: { plumbhook: '1' } });
  await repo.commit({ ...CITED, 'package.json': own });
  await repo.init();
  await repo.commit();
  const clone = await repo.clone();
  const prepare = () =>
    clone.run('sh', ['-c', `PATH=../bin:$PATH; ${JSON.parse(clone.read('package.json')).scripts.prepare}`]);
  expect((await prepare()).status).toBe(0);
  clone.write({ '../bin/plumbhook': `#!/bin/sh\nexec node '${CLI}' "$@"\n` });
  await prepare();
  await expectFiring(clone);
  await clone.cli('uninstall');
  expect(clone.read('package.json')).toBe(own);
});

test('the package may lie in a subfolder, and under Yarn nothing is promised', async ({ hookless: repo }) => {
  const own = manifest({}, { devDependencies: { plumbhook: '1' } });
  await repo.commit({ 'web/package.json': own, 'web/yarn.lock': '__metadata:\n  version: 8\n' });
  expect((await repo.at('web').cli('init')).stdout).toContain('each clone has to run: yarn plumbhook init');
  expect(repo.read('web/package.json')).toBe(own);
  repo.write({ 'web/yarn.lock': null });
  await repo.at('web').init();
  expect(repo.read('web/package.json')).toContain('plumbhook init');
  await repo.cli('uninstall');
  expect(repo.read('web/package.json')).toBe(own);
});

test("hooks outlast npx's cache", async ({ hookless: repo }) => {
  await repo.commit(CITED);
  const cached = repo.path('../_npx/1/node_modules/plumbhook');
  for (const name of ['dist', 'hooks', 'config', 'package.json'])
    cpSync(join(projectRoot, name), join(cached, name), { recursive: true });
  expect(await repo.must('node', [join(cached, 'dist/cli.js'), 'init'])).toContain('each clone has to install');
  rmSync(repo.path('../_npx'), { recursive: true });
  await expectFiring(repo);
});

test('a clean revert or cherry-pick is reported, and an ordinary commit starts no node', async ({ repo }) => {
  await repo.commit({ 'a.md': '# A' });
  const added = await repo.commit({ 'b.md': '# B' });
  await repo.commit({ 'a.md': '[b](b.md)' });
  expect((await repo.tryGit('revert', '--no-edit', added)).stderr).toContain('This revert deletes b.md');
  const removed = await repo.git('rev-parse', 'HEAD');
  await repo.git('reset', '-q', '--hard', 'HEAD^');
  expect((await repo.tryGit('cherry-pick', removed)).stderr).toContain('This cherry-pick deletes b.md');
  const withoutNode = repo.with({ NODE_OPTIONS: '--no-such-option' });
  expect(await withoutNode.tryCommit('--allow-empty', '--no-verify')).toPassSilently();

  repo.write({ '.git/hooks/post-commit': null });
  expect(await repo.json('doctor')).toMatchObject({
    ok: true,
    worktrees: [{ notes: [expect.stringContaining('post-commit')] }],
  });
});

test('a core.hooksPath that husky left behind is named, with a remedy that works', async ({ hookless: repo }) => {
  await repo.commit(CITED);
  await repo.git('config', 'core.hooksPath', '.husky/_');
  expect(await repo.cli('doctor')).toBlockWith('core.hooksPath is .husky/_');
  const { stderr } = await repo.cli('init');
  await repo.must('sh', ['-c', /git config .*/.exec(stderr)[0]]);
  await repo.init();
  await repo.stage(BREAKING);
  expect(await repo.tryCommit()).toBlockWith('README.md:3');
});
