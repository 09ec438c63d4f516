import { test } from '../helpers/repo';
import { expectBlocking, gitUrlOfProject, startProject } from './helpers';

test('the pre-commit framework installs it from .pre-commit-hooks.yaml', async ({ hookless }) => {
  const repo = hookless.with({ PRE_COMMIT_HOME: hookless.path('../pre-commit'), npm_config_prefer_offline: 'true' });
  await startProject(repo);
  const url = (await gitUrlOfProject(repo)).replace('git+', '');
  const rev = await repo.at('../source').git('rev-parse', 'HEAD');
  const hooks = [{ id: 'plumbhook', language_version: 'system' }];
  repo.write({ '.pre-commit-config.yaml': JSON.stringify({ repos: [{ repo: url, rev, hooks }] }) });
  await repo.must('pre-commit', ['install']);
  await expectBlocking(repo);
});
