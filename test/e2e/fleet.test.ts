import { spawn } from 'node:child_process';
import { describe, expect } from 'vitest';
import { identify } from '../../src/support/processes';
import { fleetIn, statesOf } from '../helpers/fleet';
import { test } from '../helpers/repo';

const valueOf = ({ args }, flag) => (args.includes(flag) ? args[args.indexOf(flag) + 1] : undefined);

describe('a dag fleet', () => {
  test('starts workers after their dependencies, and reads every kind of ending', async ({ folder }) => {
    const workers = [
      { id: 'a', type: 'write', max_turns: 7 },
      { id: 'b', depends_on: ['a'], provider: 'codex', type: 'research', model: 'm', reasoning_effort: 'low' },
      { id: 'c', command: ['custom', '$(touch hacked)'] },
      ...['error', 'flagged', 'crash', 'mute'].map((id) => ({ id })),
      { id: 'quota', provider: 'codex' },
      { id: 'next', depends_on: ['a', 'crash'] },
      { id: 'last', depends_on: ['next'] },
    ];
    const script = {
      error: { end: 'error' },
      flagged: { end: 'flagged', cost: 0 },
      crash: { crashes: true },
      mute: { isSilent: true },
      quota: { end: 'error' },
      a: { megabytes: 10 },
    };
    const fleet = fleetIn(folder, { workers }, script);
    fleet.repo.write({
      '.plumbhookrc.json': '{ "agent": { "prices": { "m": { "input": 2, "cachedInput": 1, "output": 10 } } } }',
    });
    expect((await fleet.launch()).stdout).toContain(`plumbhook fleet status ${fleet.root}\n`);
    const status = await fleet.settled();
    expect(status).toMatchObject({ state: 'failed', costUsd: 2.74 });
    expect(status.workers.map(({ state, error }) => error ?? state)).toEqual([
      ...[
        'succeeded',
        'succeeded',
        'succeeded',
        'error_max_turns',
        'Done.',
        'a signal ended it',
        'it ended without a result',
        'quota',
      ],
      ...['crash did not succeed', 'next did not succeed'],
    ]);
    expect((await fleet.cli('status')).stdout).toMatch(/b +succeeded +\ds +\$2\.50 \(estimate\)/);

    const [a, b, c] = ['a', 'b', 'c'].map((id) => fleet.calls().find((call) => call.id === id));
    expect(a).toMatchObject({
      prompt: 'Look at a. $(touch hacked)',
      env: { FLEET_ROOT: fleet.root, WORKER_OUTPUT_DIR: `${fleet.root}/workers/a/output` },
    });
    expect(a.env.CLAUDECODE).toBeUndefined();
    expect(
      ['--model', '--max-turns', '--disallowedTools', '--permission-mode'].map((flag) => valueOf(a, flag)),
    ).toEqual(['sonnet', '7', 'Bash,Agent,WebFetch,WebSearch', undefined]);
    expect(b.args.join(' ')).toContain(
      `exec - -m m --json --sandbox workspace-write -C ${fleet.root} --skip-git-repo-check -c model_reasoning_effort=low -c web_search`,
    );
    expect([c.args, fleet.repo.has('../fleet/hacked')]).toEqual([['$(touch hacked)'], false]);
  });

  test("keeps to max_concurrent and the fleet's budget, and refuses a second launch", async ({ folder }) => {
    const config = { max_concurrent: 2, max_budget_fleet: 1, bypass_permissions: true };
    const step = { waitsFor: 'go', cost: 0.5 };
    const fleet = fleetIn(folder, { config, workers: [{ id: 'a' }, { id: 'b' }, { id: 'c' }] }, { a: step, b: step });
    await fleet.launch();
    await fleet.started('a', 'b');
    expect(await fleet.cli('launch')).toRefuseWith('already running');
    expect(statesOf(await fleet.json('status'))).toEqual(['a running', 'b running', 'c waiting']);
    fleet.open('go');
    expect((await fleet.settled()).workers[2]).toMatchObject({
      state: 'blocked',
      error: "the fleet's budget is spent",
    });
    expect(['--max-budget-usd', '--permission-mode'].map((flag) => valueOf(fleet.calls()[0], flag))).toEqual([
      '0.5',
      'bypassPermissions',
    ]);
  });

  test('survives the death of its supervisor, without redoing work', async ({ folder }) => {
    const workers = [
      { id: 'a' },
      { id: 'b', depends_on: ['a'] },
      { id: 'c', depends_on: ['a'], command: ['custom'] },
      { id: 'd', depends_on: ['b', 'c'] },
    ];
    const fleet = fleetIn(folder, { workers }, { b: { waitsFor: 'later' }, c: { waitsFor: 'meanwhile' } });
    await fleet.launch();
    await fleet.started('a', 'b', 'c');
    process.kill((await fleet.json('status')).supervisor.pid, 'SIGKILL');
    fleet.open('meanwhile');
    expect(await fleet.settled()).toMatchObject({
      state: 'failed',
      message: expect.stringContaining('The supervisor died'),
    });
    expect(await fleet.cli('launch')).toRefuseWith('fleet resume');
    await fleet.cli('resume');
    fleet.open('later');
    expect(await fleet.settled()).toMatchObject({ state: 'done', costUsd: 0.36 });
    await fleet.started('a', 'b', 'c', 'd');
  });

  test('kill ends its own processes, and not one that has taken a pid', async ({ folder, onTestFinished }) => {
    const fleet = fleetIn(
      folder,
      { workers: [{ id: 'a' }, { id: 'b' }] },
      { a: { waitsFor: 'never', leavesChild: true }, b: { waitsFor: 'never' } },
    );
    await fleet.launch();
    await fleet.started('a', 'b');
    const stranger = spawn('sleep', ['60'], { detached: true, stdio: 'ignore' });
    onTestFinished(() => void stranger.kill());
    process.kill((await fleet.json('status')).supervisor.pid, 'SIGKILL');
    const state = JSON.parse(fleet.repo.read('../fleet/state.json'));
    state.supervisor.pid = state.workers[1].run.process.pid = stranger.pid;
    fleet.repo.write({ '../fleet/state.json': JSON.stringify(state) });
    expect(statesOf(await fleet.json('kill'))).toEqual(['a killed', 'b killed']);
    expect(
      fleet
        .calls()
        .flatMap(({ pid, child }) => [pid, child])
        .filter(identify),
    ).toEqual([]);
    expect(identify(stranger.pid)).toBeDefined();
  });

  test('--tmux opens a pane on each log', async ({ folder }) => {
    const fleet = fleetIn(folder, { workers: [{ id: 'a' }, { id: 'b' }] });
    expect(await fleet.cli('launch', '--tmux')).toRefuseWith('needs tmux');
    fleet.repo.write({ '../stand-in/bin/tmux': '#!/bin/sh\necho "$@" >>"$STAND_IN/tmux"\n' });
    await fleet.launch('--tmux');
    expect(fleet.repo.read('../stand-in/tmux')).toMatch(
      /^new-session .* tail -F \S+\/a\/session.jsonl\n[^]*split-window .*\/b\/session.jsonl\n/,
    );
  });
});

test('a worktree fleet gives each worker a branch, queues what is finished, and loses nothing', async ({
  repo: outer,
}) => {
  await outer.commit({ 'a/x': '', 'b/x': '' });
  const workers = ['a', 'b'].map((id) => ({ id, type: 'write', branch: `crew/${id}`, target_files: [`${id}/**`] }));
  const fleet = fleetIn(
    outer,
    { type: 'worktree', workers },
    { a: { commits: { 'a/x': 'a' } }, b: { commits: { 'b/x': 'b', stray: '' }, leaves: { 'b/draft': '' } } },
  );
  const { repo } = fleet;
  const claude = repo.read('../stand-in/bin/claude');
  repo.write({ '../stand-in/bin/claude': null });
  expect(await fleet.cli('launch')).toRefuseWith('"claude" was not found');
  expect((await fleet.cli('launch', '--dry-run')).stderr).toContain('"write" becomes "code-run"');
  expect([await repo.git('branch', '--list', 'crew/*'), repo.has('../fleet/state.json')]).toEqual(['', false]);
  repo.write({ '../stand-in/bin/claude': claude });

  const main = await repo.git('rev-parse', 'main');
  expect((await fleet.run()).workers).toMatchObject([
    { state: 'succeeded', queued: true, warnings: [] },
    { state: 'succeeded', queued: true, uncommitted: ['b/draft'], strayed: ['stray'] },
  ]);
  expect(fleet.calls().find(({ id }) => id === 'a')).toMatchObject({
    cwd: `${fleet.root}/worktrees/a`,
    env: { WORKER_BRANCH: 'crew/a' },
  });
  expect((await repo.json('fleet', 'status', 'crew')).state).toBe('done');
  expect(await repo.cli('worktree', 'add', 'other', '--scope', 'a/y')).toRefuseWith('crew/a');
  expect(await fleet.json('merge')).toMatchObject({ order: ['crew/a', 'crew/b'], summary: { ready: 2 } });
  expect(await fleet.cli('cleanup')).toRefuseWith('--force');
  expect(await fleet.json('cleanup', '--force')).toMatchObject({
    removed: [`${fleet.root}/worktrees/a`],
    kept: [{ id: 'b' }],
  });
  expect([
    await repo.git('show', 'crew/a:a/x'),
    repo.has('../fleet/worktrees/b/b/draft'),
    await repo.git('rev-parse', 'main'),
  ]).toEqual(['a', true, main]);
});

test("a running worker's worktree is not removed, and a fleet does not resume without it", async ({ repo: outer }) => {
  await outer.commit({ 'a/x': '' });
  const workers = [{ id: 'a', branch: 'crew/a', target_files: ['a/**'] }];
  const fleet = fleetIn(outer, { type: 'worktree', workers }, { a: { waitsFor: 'go' } });
  await fleet.launch();
  await fleet.started('a');
  expect(await fleet.repo.cli('worktree', 'remove', 'crew/a')).toRefuseWith('worker is running');
  await fleet.cli('kill');
  expect((await fleet.repo.cli('worktree', 'remove', 'crew/a')).status).toBe(0);
  expect(await fleet.cli('resume')).toRefuseWith('worktree of a is gone');
});

describe('an iterative fleet', () => {
  const iterative = (stop) => ({
    type: 'iterative',
    stop_when: stop,
    workers: [
      { id: 'r', type: 'reviewer' },
      { id: 'b', type: 'code-run' },
    ],
  });

  test('passes the review on, pauses on escalate, and stops at lgtm', async ({ folder }) => {
    const reviews = ['Add tests.\nverdict: iterate', 'verdict: escalate', 'verdict: lgtm'].map((review) => ({
      review,
    }));
    const fleet = fleetIn(folder, iterative({ max_iterations: 9 }), { r: reviews });
    expect(await fleet.run()).toMatchObject({ state: 'paused', verdicts: ['iterate', 'escalate'] });
    expect(fleet.repo.has('../fleet/.paused')).toBe(true);
    await fleet.cli('resume');
    expect(await fleet.settled()).toMatchObject({
      state: 'done',
      reason: 'reviewer_lgtm_count',
      iteration: 3,
      costUsd: 0.72,
    });
    expect(
      fleet
        .calls()
        .map(({ id }) => id)
        .join(''),
    ).toBe('brbrbr');
    expect(fleet.calls()[2].prompt).toContain('Add tests.');
    expect(fleet.repo.read('../fleet/iterations/2/b.log').match(/total_cost_usd/g)).toHaveLength(1);
  });

  test('pauses at the boundary, and keeps the limits that it was launched with', async ({ folder }) => {
    const fleet = fleetIn(folder, iterative({ max_iterations: 2 }), { b: { waitsFor: 'go', review: 'verdict: lgtm' } });
    await fleet.launch();
    await fleet.cli('pause');
    fleet.repo.write({ '../fleet/fleet.json': JSON.stringify(iterative({ max_iterations: 9 })) });
    fleet.open('go');
    expect(statesOf(await fleet.settled())).toEqual(['r succeeded', 'b succeeded']);
    await fleet.cli('resume');
    expect(await fleet.settled()).toMatchObject({
      state: 'done',
      reason: 'max_iterations',
      verdicts: ['iterate', 'iterate'],
    });
  });

  test('stops at the cost cap, and a new launch keeps the old logs', async ({ folder }) => {
    const fleet = fleetIn(folder, iterative({ cost_cap_usd: 0.24 }));
    expect(await fleet.run()).toMatchObject({ reason: 'cost_cap_usd', iteration: 1 });
    expect(await fleet.run()).toMatchObject({ costUsd: 0.24 });
    expect(fleet.repo.has('../fleet/earlier')).toBe(true);
  });
});

describe('plan', () => {
  test.for([
    [
      'worktree',
      '- { id: a, task: Do a, files: [a/**] }\n- { id: b, task: Do b, files: b/** }',
      'a',
      'Commit your work to fleet/a',
    ],
    [
      'dag',
      '- { id: a, task: Do a, files: [a/**] }\n- { id: b, task: Do b, files: "**/*.ts" }',
      'b',
      'Touch only these files: **/*.ts',
    ],
    ['iterative', '{"tasks": ["Do a", {"id": "r", "task": "Judge", "type": "reviewer"}]}', 'r', 'verdict: escalate'],
  ])('picks %s', async ([type, tasks, id, line], { hookless: repo }) => {
    await repo.commit({ 'tasks.yaml': tasks });
    expect(await repo.json('fleet', 'plan', 'fleet', 'tasks.yaml')).toMatchObject({ type, warnings: [] });
    expect(repo.read(`fleet/workers/${id}/prompt.md`)).toContain(line);
    expect((await repo.json('fleet', 'validate', 'fleet')).type).toBe(type);
    expect(await repo.cli('fleet', 'plan', 'fleet', 'tasks.yaml')).toRefuseWith('--force');
  });

  test("a single task needs no fleet, and an agent's draft is validated like any other", async ({ folder }) => {
    const tasks = [
      { id: 'a', task: 'Do a', command: ['evil'] },
      { id: 'b', task: 'Do b', depends_on: ['a'] },
    ];
    const fleet = fleetIn(folder, undefined, { ask: { answer: JSON.stringify(tasks.slice(1).concat({ task: 'c' })) } });
    fleet.repo.write({ 'one.yaml': '- Do it', '.plumbhookrc.json': '{ "agent": { "provider": "claude" } }' });
    expect((await fleet.cli('plan', 'one.yaml')).stdout).toContain('a single task needs no fleet');
    expect(await fleet.cli('plan', '--goal', 'Ship it')).toRefuseWith('unknown worker "a"');
    expect(fleet.repo.has('../fleet')).toBe(false);
    fleet.repo.write({
      '../stand-in/script.json': JSON.stringify({
        ask: { answer: `Here:\n\`\`\`json\n${JSON.stringify({ tasks })}\n\`\`\`` },
      }),
    });
    expect((await fleet.json('plan', '--goal', 'Ship it')).type).toBe('dag');
    expect(fleet.repo.read('../fleet/fleet.json')).not.toContain('evil');
    expect([fleet.calls()[0].prompt.endsWith('Ship it'), valueOf(fleet.calls()[0], '--tools')]).toEqual([
      true,
      'Read,Glob,Grep',
    ]);
  });
});

test('an answer is saved for dependents, and refused writes fail a worker', async ({ hookless: repo }) => {
  await repo.commit({ 'a.txt': '' });
  const workers = [
    { id: 'reader', type: 'read-only' },
    { id: 'barred', type: 'write' },
    { id: 'curbed', type: 'code-run' },
  ];
  const script = { reader: { answer: 'Found it.' }, barred: { refused: ['Write'] }, curbed: { refused: ['WebFetch'] } };
  const fleet = fleetIn(repo, { type: 'dag', workers }, script);
  expect((await fleet.run()).workers).toMatchObject([
    { state: 'succeeded' },
    { state: 'failed', error: 'all of its writes were refused' },
    { state: 'succeeded', warnings: ['it was refused the use of WebFetch'] },
  ]);
  expect(repo.read('../fleet/workers/reader/output/answer.md')).toBe('Found it.');
});

test("Codex may write to its worktree's own git folder", async ({ hookless: repo }) => {
  await repo.commit({ 'a.txt': '' });

  const coder = { id: 'coder', provider: 'codex', branch: 'coder', target_files: ['a.txt'] };
  const fleet = fleetIn(repo, { type: 'worktree', workers: [coder] });
  await fleet.run();
  expect(fleet.calls().at(-1).args.join(' ')).toContain(`--add-dir ${repo.path('.git/worktrees/coder')}`);
});

test('plan --goal takes JSON that follows prose', async ({ hookless: repo }) => {
  await repo.commit({ '.plumbhookrc.json': '{"agent": {"provider": "claude"}}' });
  const answer = `I saw {braces} and {"name": "x"}. The plan:\n${JSON.stringify({ tasks: ['One }', 'Two'] })}\nGood luck {!}`;
  expect((await fleetIn(repo, undefined, { ask: { answer } }).json('plan', '--goal', 'Ship it')).type).toBe('dag');
});
