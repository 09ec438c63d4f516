import { chmodSync } from 'node:fs';
import { expect } from 'vitest';
import { expectFiring, stateOf } from '../helpers/hooks';
import { BREAKING, CITED, test } from '../helpers/repo';

const NOTE = 'echo "$(basename "$0") $*" >> "$(git rev-parse --git-common-dir)/log"';

test("installs in git's own folder, twice changes nothing, and uninstall leaves it as it was", async ({
  hookless: repo,
}) => {
  await repo.commit(CITED);
  const before = stateOf(repo);
  await repo.init();
  const installed = stateOf(repo);
  expect(await repo.json('init')).toMatchObject({ manager: 'git', changed: [] });
  expect(stateOf(repo)).toEqual(installed);
  expect(await repo.git('status', '--porcelain')).toBe('');
  await expectFiring(repo);
  await expectFiring(await repo.addWorktree('fresh'));
  await repo.cli('uninstall');
  expect(stateOf(repo)).toEqual(before);
});

test.for([
  ['a plain script', { '.git/hooks/pre-commit': `#!/bin/sh\n${NOTE}\ntest ! -f veto` }],
  ['a script that exits', { '.git/hooks/pre-commit': `#!/bin/bash\n${NOTE}\n[[ -f veto ]] && exit 1\nexit 0\n` }],
  ['a script that execs', { '.git/hooks/pre-commit': `#!/bin/sh\n${NOTE}\nexec test ! -f veto\n` }],
  [
    'a symlink',
    { 'tools/hook': `#!/bin/sh\n${NOTE}\ntest ! -f veto\n`, '.git/hooks/pre-commit': { symlink: '../../tools/hook' } },
  ],
  [
    'a program that needs its name and its neighbour',
    {
      '.git/hooks/helper.js': "module.exports = () => require('fs').existsSync('veto');",
      '.git/hooks/pre-commit': `#!/usr/bin/env node\nrequire('fs').appendFileSync('.git/log', require('path').basename(__filename) + ' \\n');\nprocess.exit(+require('./helper')());`,
    },
  ],
])('keeps a hook working that is %s', async ([, files], { hookless: repo }) => {
  await repo.commit({ ...CITED, ...files });
  const before = stateOf(repo);
  await repo.init();
  expect(await repo.json('init')).toMatchObject({ changed: [] });
  await expectFiring(repo);
  expect(repo.read('.git/log')).toBe('pre-commit \n');
  await repo.stage({ veto: '' });
  expect((await repo.tryCommit()).status).toBe(1);
  await repo.git('reset', '-q', '--hard');
  await repo.cli('uninstall');
  expect(stateOf(repo)).toEqual(before);
});

test('hooks that were there still get their arguments and their input', async ({ hookless: repo }) => {
  await repo.commit(CITED);
  repo.write({
    '.git/hooks/post-rewrite': `#!/bin/sh\n${NOTE}\nwc -w | tr -d ' ' >> .git/log\n`,
    'tools/hook': `#!/bin/sh\n${NOTE}\n`,
    '.git/hooks/post-checkout': { symlink: '../../tools/hook' },
  });
  await repo.init();
  await repo.git('commit', '--amend', '-qm', 'reworded');
  await repo.git('checkout', '--', 'README.md');
  expect(repo.read('.git/log')).toMatch(/^post-rewrite amend\n2\npost-checkout \w+ \w+ 0\n$/);
});

test('a hook that was switched off stays off', async ({ hookless: repo }) => {
  repo.write({ '.git/hooks/pre-commit': 'exit 1\n' });
  const before = stateOf(repo);
  await repo.init();
  expect(await repo.tryCommit('--allow-empty')).toPassSilently();
  await repo.cli('uninstall');
  expect(stateOf(repo)).toEqual(before);
});

test('uninstall keeps what the user has added to a hook since', async ({ hookless: repo }) => {
  repo.write({ '.git/hooks/pre-commit': '#!/bin/sh\necho one\n' });
  await repo.init();
  repo.write({ '.git/hooks/pre-commit': `${repo.read('.git/hooks/pre-commit')}echo two\n` });
  await repo.cli('uninstall');
  expect(repo.read('.git/hooks/pre-commit')).toBe('#!/bin/sh\necho one\necho two\n');
});

test("a repository's own core.hooksPath is used, and a global one is left alone", async ({ hookless: repo }) => {
  await repo.commit({ ...CITED, '.githooks/pre-commit': `#!/bin/sh\n${NOTE}\n` });
  repo.write({ '../gitconfig': `[core]\nhooksPath = ${repo.path('../everyones')}\n` });
  expect(await repo.with({ GIT_CONFIG_GLOBAL: repo.path('../gitconfig') }).cli('init')).toRefuseWith(
    'global git config',
  );
  expect(repo.has('../everyones')).toBe(false);

  await repo.git('config', 'core.hooksPath', '.githooks');
  await repo.init();
  await repo.commit();
  await expectFiring(await repo.addWorktree('fresh'));
  expect(repo.read('.git/log')).toBe('pre-commit \n');
});

test('works from a linked worktree of a bare repository', async ({ hookless: repo }) => {
  await repo.commit(CITED);
  const bare = await repo.clone('--bare');
  await (await bare.addWorktree('first')).init();
  await expectFiring(await bare.addWorktree('second'));
});

async function withoutNodeOnPath(repo) {
  for (const tool of ['git', 'sh'])
    repo.write({ [`../bin/${tool}`]: { symlink: await repo.must('sh', ['-c', `command -v ${tool}`]) } });
  return repo.with({ PATH: repo.path('../bin') });
}

test('a client with no node on its PATH still gets the check', async ({ repo }) => {
  await repo.commit(CITED);
  await repo.stage(BREAKING);
  expect(await (await withoutNodeOnPath(repo)).tryCommit()).toBlockWith('README.md:3');
});

test.for([
  ['node', (cli) => `${cli}\n/gone/node\n`, 'node was not found'],
  ['plumbhook', (_, node) => `/gone/cli.js\n${node}\n`, 'plumbhook was not found'],
])('without %s, the hook says so in one line and lets the commit through', async ([, location, reason], { repo }) => {
  await repo.commit(CITED);
  repo.write({ '.git/plumbhook/location': location(...repo.read('.git/plumbhook/location').split('\n')) });
  await repo.stage(BREAKING);
  const client = await withoutNodeOnPath(repo);
  expect((await client.cli('doctor')).status).toBe(1);
  expect(await client.tryCommit()).toMatchObject({
    status: 0,
    output: expect.stringMatching(new RegExp(`^plumbhook: .*${reason}.*\n$`)),
  });
});

test('checking out a file starts no node', async ({ repo }) => {
  await repo.commit(CITED);
  const [cli] = repo.read('.git/plumbhook/location').split('\n');
  repo.write({
    '../node': '#!/bin/sh\necho started >&2\n',
    '.git/plumbhook/location': `${cli}\n${repo.path('../node')}\n`,
  });
  expect(await repo.tryGit('checkout', '-q', '--', 'README.md')).toPassSilently();
  expect((await repo.tryGit('switch', '-qc', 'side')).stderr).toBe('started\n');
});

test('doctor names each hook that will not fire, and the remedy', async ({ hookless: repo }) => {
  await repo.commit(CITED);
  expect(await repo.cli('doctor')).toMatchObject({ status: 1, stdout: expect.stringContaining('plumbhook init') });
  await repo.init();
  await repo.addWorktree('side');
  expect(await repo.json('doctor')).toMatchObject({
    ok: true,
    worktrees: [{ fires: true }, { branch: 'side', fires: true }],
  });
  chmodSync(repo.path('.git/hooks/post-merge'), 0o644);
  expect((await repo.json('doctor')).worktrees[0].problems).toMatchObject([
    { hooks: ['post-merge'], remedy: expect.stringContaining('chmod +x') },
  ]);
  await repo.init();
  expect((await repo.cli('doctor')).status).toBe(0);
  await repo.git('config', 'core.hooksPath', 'elsewhere');
  expect((await repo.cli('doctor')).stdout).toContain('there is no such hook in');
});

test('outside a repository, init says so', async ({ folder }) => {
  expect(await folder.cli('init')).toRefuseWith('not in a git repository');
});
