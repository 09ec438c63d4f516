import { chmodSync, mkdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clearAway } from '../../src/fleet/control';
import { requireRepository } from '../../src/git/repository';
import { withDefaults } from '../../src/policy/policy';
import { inScratchFolder } from '../helpers/repo';
import { wholeStateOf } from '../helpers/worktree-state';

// What leaves a worktree clean in git's eyes, so that every way of removing takes it.
const QUIET_STEPS = {
  ignored: (tree, name) => tree.write({ [`out/${name}/app.db`]: name }),
  emptyFolder: (tree, name) => mkdirSync(tree.path('out', name, 'empty'), { recursive: true }),
  ignoredLink: (tree, name) => tree.write({ [`out/${name}.link`]: { symlink: '../nowhere' } }),
  async nestedClone(tree, name) {
    await tree.git('init', '-q', `node_modules/${name}`);
    await tree.at('node_modules', name).commit({ patch: name });
  },
  async leftCommit(tree, name) {
    await tree.git('switch', '-q', '--detach');
    await tree.commit({ [`${name}.left`]: name });
    await tree.git('switch', '-q', 'topic');
  },
  async ownRef(tree, name) {
    await tree.git('update-ref', 'refs/worktree/mark', await tree.git('commit-tree', '-m', name, 'HEAD^{tree}'));
  },
};

const DIRTY_STEPS = {
  async staged(tree, name) {
    await tree.stage({ [`${name}.txt`]: `staged ${name}` });
    await tree.git('write-tree');
    tree.write({ [`${name}.txt`]: 'edited since' });
  },
  unstaged: (tree, name) => tree.write({ 'a.txt': name }),
  deleted: (tree) => tree.write({ 'b.txt': null }),
  untracked: (tree, name) => tree.write({ [`new/${name}`]: name }),
  symlink: (tree, name) => tree.write({ [`${name}.link`]: { symlink: 'a.txt' } }),
  mode: (tree) => chmodSync(tree.path('a.txt'), 0o700),
  intent: (tree, name) => (tree.write({ [`${name}.soon`]: name }), tree.git('add', '-N', `./${name}.soon`)),
  hidden: (tree) => tree.git('update-index', '--assume-unchanged', 'a.txt'),
  detached: async (tree, name) => (
    await tree.git('switch', '-q', '--detach'),
    tree.commit({ [`${name}.loose`]: name })
  ),
};

const WAYS = {
  'worktree remove --force': (repo) => repo.cli('worktree', 'remove', '--force', '../topic'),
  'worktree remove': (repo) => repo.cli('worktree', 'remove', '../topic'),
  'worktree clean': (repo) => repo.cli('worktree', 'clean'),
  'queue review --cleanup': (repo) => repo.cli('queue', 'review', '--cleanup'),
  'fleet cleanup': async (repo) =>
    clearAway(await requireRepository(repo.root), withDefaults({}), {
      setup: { workers: [{ id: 'w', branch: 'topic', agent: { cwd: repo.path('../topic') } }] },
    }),
};

const stepsOf = (steps) =>
  fc.array(fc.tuple(fc.constantFrom(...Object.keys(steps)), fc.constantFrom('x', 'a b', '-é', "it's")), {
    minLength: 2,
    maxLength: 6,
  });

test.for(Object.keys(WAYS))('a worktree in a random state survives %s, git gc and a restore', async (way) => {
  const isForced = way.endsWith('--force');
  const property = fc.asyncProperty(
    stepsOf(QUIET_STEPS),
    isForced ? stepsOf(DIRTY_STEPS) : fc.constant([]),
    (quiet, dirty) =>
      inScratchFolder(async (repo) => {
        await repo.git('init', '-q');
        await repo.commit({ '.gitignore': 'out/\nnode_modules/\n', 'a.txt': 'a', 'b.txt': 'b' });
        const tree = await repo.addWorktree('topic', '--track', 'main');
        await tree.commit({ draft: 'first try' });
        await tree.stage({ draft: 'second try' });
        await tree.git('commit', '-q', '--amend', '-m', 'work');
        repo.write({ '.planning/telemetry/merge-check-queue.jsonl': '{"branch":"topic"}\n' });
        await repo.git('merge', '-q', 'topic');
        for (const [at, [step, name]] of [...quiet, ...dirty].entries())
          await { ...QUIET_STEPS, ...DIRTY_STEPS }[step](tree, name + at);
        const before = await wholeStateOf(tree);

        await WAYS[way](repo);
        expect(repo.has('../topic')).toBe(false);
        await repo.git('worktree', 'prune');
        // A branch that stays has its own reflog, which is git's to expire.
        await repo.git('config', 'gc.refs/heads/topic.reflogExpireUnreachable', 'never');
        await repo.git('-c', 'gc.reflogExpireUnreachable=now', 'gc', '-q', '--prune=now');
        expect(await repo.cli('worktree', 'restore', 'topic')).toMatchObject({ status: 0 });
        expect(await wholeStateOf(tree)).toEqual(before);
        expect(await repo.git('for-each-ref', 'refs/plumbhook')).toBe('');
      }),
  );
  await fc.assert(property, {
    seed: 12,
    numRuns: Number(process.env.FUZZ_RUNS ?? (isForced ? 4 : 1)),
    endOnFailure: true,
  });
});
