import { expect } from 'vitest';
import { BREAKING, CITED, CLI, test } from '../helpers/repo';

const QUEUE = '.planning/telemetry/merge-check-queue.jsonl';
const linesIn = (repo) =>
  repo.has(QUEUE)
    ? repo
        .read(QUEUE)
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line))
    : [];
const statuses = async (repo) =>
  (await repo.json('queue', 'list')).entries.map(({ branch, status }) => `${branch} ${status}`);
const announce = (repo, event) => repo.run('node', [CLI, 'hook', 'worktree-remove'], JSON.stringify(event));

async function withWork(repo, branch = 'work') {
  if ((await repo.tryGit('rev-parse', 'HEAD')).status !== 0)
    await repo.commit({ ...CITED, '.gitignore': '.env\nnode_modules\n' });
  const tree = await repo.addWorktree(branch);
  return Object.assign(tree, { tip: await tree.commit({ [`${branch}.txt`]: 'work\n' }) });
}

test.for([
  ['worktree remove, by branch', (repo) => repo.cli('worktree', 'remove', 'work')],
  ['worktree remove, from inside', (_, tree) => tree.cli('worktree', 'remove', '.')],
  [
    'an announcement before the removal',
    (repo, tree) => announce(repo, { worktree_path: tree.root }).then(() => repo.git('worktree', 'remove', tree.root)),
  ],
  [
    'an announcement after it, from elsewhere',
    (repo, tree) =>
      repo
        .git('worktree', 'remove', tree.root)
        .then(() => announce(repo.at('..'), { cwd: repo.root, worktree_path: tree.root })),
  ],
  [
    'git worktree remove, then a commit',
    (repo, tree) => repo.git('worktree', 'remove', tree.root).then(() => repo.tryCommit('--allow-empty')),
  ],
  ['a deleted folder, then a checkout', (repo) => (repo.write({ '../work': null }), repo.git('switch', '-qc', 'next'))],
  ['a deleted folder, then a queue command', (repo) => (repo.write({ '../work': null }), repo.cli('queue', 'list'))],
])('queues the branch exactly once after %s', async ([, remove], { repo }) => {
  const tree = await withWork(repo);
  await remove(repo, tree);
  const entry = {
    branch: 'work',
    worktree: tree.root,
    queuedAt: expect.stringMatching(/^\d{4}-.*Z$/),
    status: 'pending-merge-review',
    tip: tree.tip,
  };
  expect(linesIn(repo)).toEqual([entry]);
  await repo.git('worktree', 'prune');
  await repo.tryCommit('--allow-empty');
  await repo.cli('queue', 'add', 'work');
  expect(await repo.json('queue', 'list')).toEqual({ entries: [entry] });
  expect(linesIn(repo)).toHaveLength(1);
  expect(await repo.git('status', '--porcelain')).toBe('');
  expect([repo.has('../work'), await repo.git('rev-parse', 'work')]).toEqual([false, tree.tip]);
});

test('a fresh, a merged, a moved and a locked worktree are not queued', async ({ repo }) => {
  const [merged, moved, locked] = [
    await withWork(repo, 'merged'),
    await withWork(repo, 'moved'),
    await withWork(repo, 'locked'),
  ];
  await repo.addWorktree('fresh');
  await repo.git('merge', '-q', 'merged');
  await repo.git('worktree', 'move', moved.root, '../elsewhere');
  await repo.git('worktree', 'lock', locked.root);
  repo.write({ '../fresh': null, '../locked': null });
  await repo.git('worktree', 'remove', merged.root);
  expect(await statuses(repo)).toEqual([]);
});

test('knows the worktrees that were there before init, and the branch that one has switched to', async ({
  hookless: repo,
}) => {
  const [early, switched] = [await withWork(repo, 'early'), await withWork(repo, 'first')];
  await repo.init();
  await switched.git('switch', '-qc', 'second');
  for (const { root } of [early, switched]) await repo.git('worktree', 'remove', root);
  expect(await statuses(repo)).toEqual(['early pending-merge-review', 'second pending-merge-review']);
});

test('worktree remove refuses to lose work', async ({ repo }) => {
  const tree = await withWork(repo);
  tree.write({ 'draft.txt': 'x', '.env': 'SECRET=1', 'node_modules/x/index.js': '' });
  expect(await repo.cli('worktree', 'remove', 'work')).toRefuseWith('draft.txt');
  tree.write({ 'draft.txt': null });
  expect(await repo.cli('worktree', 'remove', 'work')).toRefuseWith('brings back: .env\n');
  await tree.git('switch', '-q', '--detach');
  await tree.commit({ 'loose.txt': '' });
  expect(await repo.cli('worktree', 'remove', '../work')).toRefuseWith('on no branch');
  await tree.git('switch', '-q', 'work');
  expect(await repo.cli('worktree', 'remove', 'main')).toRefuseWith('main worktree');
  expect(await repo.cli('worktree', 'remove', 'wrok')).toRefuseWith('Did you mean "work"?');
  expect([tree.has('.env'), linesIn(repo)]).toEqual([true, []]);
  expect(await repo.json('worktree', 'remove', 'work', '--force')).toMatchObject({ branch: 'work', queued: true });
});

test('worktree remove minds hidden edits, a worktree inside and a rebase', async ({ repo }) => {
  const tree = await withWork(repo);
  await tree.git('update-index', '--skip-worktree', 'README.md');
  expect(await repo.cli('worktree', 'remove', 'work')).toRefuseWith('changes in README.md');
  await tree.git('update-index', '--no-skip-worktree', 'README.md');
  await repo.git('worktree', 'add', '-q', '--detach', '../work/node_modules/inner');
  expect(await repo.cli('worktree', 'remove', 'work')).toRefuseWith('lies inside it');
  await repo.git('worktree', 'remove', '../work/node_modules/inner');
  await tree.tryGit('rebase', '--exec', 'false', 'main');
  expect(await repo.cli('worktree', 'remove', '../work')).toRefuseWith('a rebase is under way');
  expect(await repo.json('worktree', 'remove', '../work', '--force')).toMatchObject({ branch: 'work', queued: true });
});

test("a long number in another tool's line keeps its digits", async ({ repo }) => {
  await withWork(repo);
  repo.write({ [QUEUE]: '{"branch":"work","a":12345678901234567890,"b":[12345678901234567891,"1"]}\n' });
  await repo.cli('queue', 'review');
  expect(repo.read(QUEUE)).toContain('"a":12345678901234567890,"b":[12345678901234567891,"1"],"status":"reviewed"');
});

test('add and drop, from a linked worktree', async ({ repo }) => {
  const tree = await withWork(repo);
  await tree.cli('queue', 'add', 'work');
  const tip = await tree.commit({ more: '' });
  await tree.cli('queue', 'add', 'work');
  expect(linesIn(repo)).toMatchObject([{ branch: 'work', tip }]);
  expect(await tree.cli('queue', 'add', 'nope')).toRefuseWith('no local branch "nope"');
  expect(await tree.cli('queue', 'add', 'main')).toRefuseWith('base branch');
  expect((await tree.cli('queue', 'drop', 'work')).status).toBe(0);
  expect(await tree.cli('queue', 'drop', 'work')).toRefuseWith('not in the queue');
  expect((await tree.cli('queue', 'list')).stdout).toBe('The queue is empty.\n');
});

test.for([
  ['a merge', (repo) => repo.git('merge', '-q', 'work')],
  [
    'a squash',
    (repo) =>
      repo
        .git('merge', '--squash', 'work')
        .then(() => repo.commit())
        .then(() => repo.git('commit', '--amend', '-qm', 'x')),
  ],
  ['a rebase', (repo) => repo.git('rebase', '-q', 'work')],
])('marks the entry merged after %s, and queues later work anew', async ([, land], { repo }) => {
  const [tree] = [await withWork(repo), await withWork(repo, 'other')];
  await tree.commit({ 'second.txt': '2\n' });
  await repo.commit({ 'main.txt': '' });
  for (const branch of ['work', 'other']) await repo.cli('queue', 'add', branch);
  await land(repo);
  expect(linesIn(repo).map(({ status }) => status)).toEqual(['merged', 'pending-merge-review']);
  await tree.commit({ later: 'x' });
  await repo.cli('worktree', 'remove', 'work');
  expect(await statuses(repo)).toEqual(['work pending-merge-review', 'other pending-merge-review']);
});

test.for([
  ['post-merge', ['merge', '-q', 'work'], 'This merge changes src/a.ts'],
  ['post-merge after --squash', ['merge', '-q', '--squash', 'work'], 'This merge changes src/a.ts'],
  ['post-rewrite', ['rebase', '-q', 'work'], 'This rebase changes src/a.ts'],
])('%s reports what came in broken, and does not fail', async ([, command, cause], { repo }) => {
  await (await withWork(repo)).commit(BREAKING);
  await repo.commit({ 'main.txt': '' });
  const { status, stderr } = await repo.tryGit(...command);
  expect(status).toBe(0);
  expect(stderr).toContain('README.md:3:1');
  expect(stderr).toContain(cause);
});

test("other tools' lines, unknown fields and bad lines are all kept", async ({ repo }) => {
  await withWork(repo, 'a');
  await withWork(repo, 'b');
  const foreign = [
    '\ufeff{"branch":"a","worktree":"/x","queuedAt":"2026-01-01T00:00:00Z","mine":1}\r',
    'not json \ufffd',
    '{"event":"worktree-removed","timestamp":"2026-01-02T00:00:00Z","branch":"a","worktree":null,"status":"pending-merge-review"}',
    '{"branch":"torn',
  ].join('\n');
  repo.write({ [QUEUE]: foreign });
  await repo.cli('queue', 'add', 'b');
  const { stdout, stderr } = await repo.cli('queue', 'list', '--json');
  expect(JSON.parse(stdout).entries).toMatchObject([
    { branch: 'a', queuedAt: '2026-01-01T00:00:00Z', mine: 1 },
    { branch: 'b' },
  ]);
  expect(stderr).toContain('kept as written: 2, 4');
  await repo.cli('queue', 'drop', 'b');
  expect(repo.read(QUEUE)).toBe(`${foreign}\n`);
});

test('many processes at once queue each branch once', async ({ repo }) => {
  const branches = ['a', 'b', 'c', 'd'];
  for (const branch of branches) await withWork(repo, branch);
  repo.write({ '../a': null, '../b': null });
  await Promise.all([...branches, ...branches].map((branch) => repo.cli('queue', 'add', branch)));
  expect(
    linesIn(repo)
      .map(({ branch }) => branch)
      .sort(),
  ).toEqual(branches);
});

test('a damaged ledger is kept aside, a newer one is left alone, and neither blocks a commit', async ({ repo }) => {
  await withWork(repo);
  repo.write({ '.git/plumbhook/worktrees.json': '{"version":1,"workt' });
  expect(await repo.tryCommit('--allow-empty')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('is kept as'),
  });
  repo.write({ '.git/plumbhook/worktrees.json': '{"version":2}' });
  expect(await repo.tryCommit('--allow-empty')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('newer plumbhook'),
  });
  expect(repo.read('.git/plumbhook/worktrees.json')).toBe('{"version":2}');
});

test('hook worktree-remove names what is wrong with its input', async ({ repo }) => {
  expect(await announce(repo, { path: 'x' })).toRefuseWith('worktree_path');
});
