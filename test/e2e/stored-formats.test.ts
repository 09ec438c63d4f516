// test/data/stored/ holds each format as a release wrote it. Add a folder for a new version; never edit an old one.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { fence, projectRoot, test } from '../helpers/repo';

const stored = (repo, name) =>
  readFileSync(`${projectRoot}test/data/stored/${name}`, 'utf8').replaceAll('<PARENT>', repo.path('..'));

test('version 1 of the queue, the scopes and the ledger', async ({ hookless: repo }) => {
  await repo.commit();
  await (await repo.addWorktree('work')).commit({ 'src/a': '' });
  repo.write({
    '.planning/telemetry/merge-check-queue.jsonl': stored(repo, '1/merge-check-queue.jsonl'),
    '.git/plumbhook/scopes.json': stored(repo, '1/scopes.json'),
  });
  expect((await repo.json('queue', 'list')).entries).toMatchObject([
    { branch: 'work', status: 'pending-merge-review', worktree: repo.path('../work') },
    { branch: 'theirs', queuedAt: '2026-01-02T03:04:05Z' },
    { branch: 'landed', status: 'merged' },
  ]);
  expect(await repo.cli('worktree', 'add', 'rival', '--scope', 'src/a')).toRefuseWith('src/**');

  await repo.git('worktree', 'remove', '../work');
  repo.write({ '.planning': null, '.git/plumbhook/worktrees.json': stored(repo, '1/worktrees.json') });
  expect((await repo.json('queue', 'list')).entries).toMatchObject([{ branch: 'work' }]);
});

test("version 1 of a fleet's state, the knowledge file and the record of init", async ({ hookless: repo }) => {
  const journal = stored(repo, '1/install.json');
  repo.write({
    '../fleet/state.json': stored(repo, '1/state.json'),
    '.claude/knowledge.json': stored(repo, '1/knowledge.json'),
    'README.md': fence('npm test\nold-name go'),
    '.git/plumbhook/install.json': journal,
    ...Object.fromEntries(
      Object.entries(JSON.parse(journal).files).map(([name, { after }]) => [
        `.git/${name}`,
        Buffer.from(after, 'base64').toString(),
      ]),
    ),
  });
  expect(await repo.json('fleet', 'status', '../fleet')).toMatchObject({
    state: 'done',
    workers: [{ id: 'a', state: 'succeeded' }, { id: 'b' }],
  });
  const { commands, findings } = await repo.json('commands');
  expect(commands).toContainEqual(expect.objectContaining({ command: 'npm test', category: 'dangerous' }));
  expect(findings).toContainEqual(expect.objectContaining({ suggestion: 'new-name' }));
  await repo.cli('uninstall');
  expect([repo.read('.git/hooks/pre-commit'), repo.has('.git/hooks/post-merge')]).toEqual([
    '#!/bin/sh\necho mine\n',
    false,
  ]);
});

test('version 1 of the record of a removal', async ({ hookless: repo }) => {
  const tip = await repo.commit();
  repo.write({ '.git/plumbhook/removed/topic-1/removal.json': stored(repo, '1/removal.json').replace('<TIP>', tip) });
  await repo.cli('worktree', 'restore', 'topic');
  expect([await repo.git('rev-parse', 'topic'), await repo.git('config', 'branch.topic.description')]).toEqual([
    tip,
    'kept',
  ]);
});
