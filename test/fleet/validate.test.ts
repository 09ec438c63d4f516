import { toJsonSchema } from '@valibot/to-json-schema';
import { expect } from 'vitest';
import shipped from '../../config/fleet.schema.json';
import { fleetSchema } from '../../src/fleet/schema';
import { validateInput } from '../../src/fleet/validate';
import { requireRepository } from '../../src/git/repository';
import { withDefaults } from '../../src/policy/policy';
import { test } from '../helpers/repo';

test('the shipped JSON Schema is that of the validator (npm run schema)', () => {
  expect(shipped).toEqual({ title: 'plumbhook fleet', ...toJsonSchema(fleetSchema) });
});

test('each fault is named with its field', async ({ hookless: repo }) => {
  await repo.commit({ a: '' });
  await repo.cli('worktree', 'add', 'live', '--scope', 'docs/**');
  const surroundings = {
    root: repo.path('fleet'),
    repository: await requireRepository(repo.root),
    policy: withDefaults({}),
  };
  const validate = (input) => validateInput(input, surroundings, (id) => (id === 'mute' ? undefined : 'Write it.'));
  const worktrees = (...workers) => ({
    type: 'worktree',
    workers: workers.map(([branch, glob], at) => ({ id: `w${at}`, branch, target_files: [glob] })),
  });
  for (const [input, fault] of [
    [{ workers: [] }, 'workers cannot be empty'],
    [{ type: 'swarm', workers: [{ id: 'a' }] }, 'type must be "worktree" or "dag" or "iterative"'],
    [{ workers: [{ id: '../a' }] }, 'workers[0].id must be safe as a file name'],
    [{ workers: [{ id: 'a', model: '--evil' }] }, 'workers[0].model must be a plain name'],
    [{ config: { max_concurrent: 0 }, workers: [{ id: 'a' }] }, 'config.max_concurrent must be >=1'],
    [{ workers: [{ id: 'a' }, { id: 'A' }] }, 'workers[1].id "A" is a duplicate'],
    [{ workers: [{ id: 'mute' }] }, 'write workers/mute/prompt.md'],
    [
      { workers: [{ id: 'build' }, { id: 'b', depends_on: ['biuld'] }] },
      'unknown worker "biuld". Did you mean "build"?',
    ],
    [
      {
        workers: [
          { id: 'a', depends_on: ['b'] },
          { id: 'b', depends_on: ['a'] },
        ],
      },
      'a -> b -> a',
    ],
    [
      { type: 'iterative', workers: [{ id: 'a' }] },
      /exactly one of type "reviewer"[^]*stop_when needs a stop condition/,
    ],
    [{ type: 'worktree', workers: [{ id: 'a' }] }, /target_files is required[^]*branch is required/],
    [
      { workers: ['a', 'b'].map((id) => ({ id, target_files: ['src/a.ts'] })) },
      'of a and b overlap: both match src/a.ts',
    ],
    [worktrees(['a b', 'a']), 'workers[0].branch "a b" is not a valid branch name'],
    [worktrees(['x', 'a'], ['x/y', 'b']), 'workers[1].branch "x/y" is a duplicate'],
    [worktrees(['live', 'a']), 'the branch live already exists'],
    [worktrees(['x', 'src/**'], ['y', 's*/*.ts']), /target_files: .*both match src\/x.ts/],
    [worktrees(['x', 'docs/a.md']), 'that of live (docs/**): both match docs/a.md'],
  ]) {
    await expect(validate(input)).rejects.toThrow(fault);
  }
  const old = {
    status: 'running',
    launched_at: '',
    config: { reasoning_effort: '', record: false },
    workers: [{ id: 'a', type: 'read-only', modle: 'x' }],
  };
  expect((await validate(old)).warnings).toEqual([
    'workers[0].modle is not known, and is ignored. Did you mean "model"?',
    'workers[0].type is "read-only", so a cannot write what it is asked for',
  ]);
});
