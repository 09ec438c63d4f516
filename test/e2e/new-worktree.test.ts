import { lstatSync } from 'node:fs';
import { expect } from 'vitest';
import { test } from '../helpers/repo';

const policy = (worktrees) => ({ '.plumbhookrc.json': JSON.stringify({ worktrees }) });

test('a new worktree gets the listed ignored files, its setup and its ports; a git hook runs no setup', async ({
  repo,
}) => {
  await repo.commit({
    ...policy({ setup: 'cat .env > ready; echo $PLUMBHOOK_PORT >> ready' }),
    '.gitignore': '.env\nsecrets/\nready\n*.log\n',
    '.worktreeinclude': '\ufeff.env\r\n# all of these\r\nsecrets/\r\nnotes.txt\r\n',
  });
  repo.write({ '.env': 'A=1\n', 'secrets/é key': 'k', 'notes.txt': 'not ignored', 'a.log': 'not listed' });
  const added = await repo.json('worktree', 'add', 'a', '--path', '../a');
  expect(added).toMatchObject({ copied: ['.env', 'secrets/é key'], setup: 'passed' });
  expect(repo.read('../a/ready')).toBe(`A=1\n${added.ports.first}\n`);
  expect((await repo.addWorktree('plain')).has('ready')).toBe(false);
  expect(await repo.json('worktree', 'add', 'b', '--no-setup')).toMatchObject({ setup: null });
});

test('a linked file is copied, also from the main worktree, and untouched copies do not hold a worktree back', async ({
  hookless: repo,
}) => {
  await repo.commit({ '.gitignore': '.env\nlocal/\n', '.worktreeinclude': '.env\nlocal/\n' });
  repo.write({ '../shared.env': 'A=1\n', '.env': { symlink: '../shared.env' }, 'local/a/b': 'b' });
  await (await repo.addWorktree('plain')).json('worktree', 'add', 'a', '--path', '../deep/a');
  expect([repo.read('../deep/a/.env'), lstatSync(repo.path('../deep/a/.env')).isFile()]).toEqual(['A=1\n', true]);
  repo.write({ '../deep/a/local/a/b': 'edited' });
  expect(await repo.cli('worktree', 'remove', 'a')).toRefuseWith('local/');
  repo.write({ '../deep/a/local/a/b': 'b' });
  expect((await repo.cli('worktree', 'remove', 'a')).status).toBe(0);
});

test('ports are stable and never shared, also after a restore, and a failed setup is reported', async ({
  hookless: repo,
}) => {
  await repo.commit(policy({ ports: { from: 5000, to: 5003, each: 2 } }));
  const add = async (name) => (await repo.json('worktree', 'add', name, '--path', `../${name}`)).ports?.first;
  const [a, b] = [await add('a'), await add('b')];
  expect([a, b].sort()).toEqual([5000, 5002]);
  await repo.cli('worktree', 'remove', 'a');
  expect(await add('c')).toBe(a);
  await repo.cli('worktree', 'remove', 'b');
  await repo.cli('worktree', 'restore', 'a');
  const { worktrees } = await repo.json('worktree', 'list');
  expect(Object.fromEntries(worktrees.map(({ name, ports }) => [name, ports?.first]))).toEqual({ a: b, c: a });

  repo.write(policy({ setup: ['sh', '-c', 'echo no luck; exit 3'] }));
  expect(await repo.cli('worktree', 'add', 'd', '--path', '../d')).toBlockWith('exited with 3', 'no luck');
  expect(repo.has('../d/.git')).toBe(true);
});
