import { expect } from 'vitest';
import { test } from '../helpers/repo';
import { expectBlocking, gitUrlOfProject, installer, NPM_QUIET, startProject } from './helpers';

test('npm installs it globally', async ({ hookless: repo }) => {
  await startProject(repo);
  const prefix = repo.path('../global');
  await repo.must('npm', ['install', '--global', '--prefix', prefix, ...NPM_QUIET, await gitUrlOfProject(repo)]);
  await repo.must(`${prefix}/bin/plumbhook`, ['init']);
  await expectBlocking(repo);
});

test('npm installs it as a dev dependency', async ({ hookless: repo }) => {
  await startProject(repo);
  await repo.must('npm', ['install', '--save-dev', ...NPM_QUIET, await gitUrlOfProject(repo)]);
  await repo.must(repo.path('node_modules/.bin/plumbhook'), ['init']);
  await expectBlocking(repo);
});

test('bun runs no build, so the first command does', async ({ hookless }) => {
  const repo = hookless.with({ BUN_INSTALL_CACHE_DIR: hookless.path('../bun') });
  await startProject(repo);
  await repo.must(installer('@oven/bun-linux-x64/bin/bun'), ['add', '--dev', await gitUrlOfProject(repo)]);
  expect((await repo.run(repo.path('node_modules/.bin/plumbhook'), ['init'])).stderr).toContain('Building it now');
  await expectBlocking(repo);
});
