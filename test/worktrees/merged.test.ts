import { expect } from 'vitest';
import { isMerged } from '../../src/git/merged';
import { requireRepository } from '../../src/git/repository';
import { test } from '../helpers/repo';

const lines = (edits = {}) => Array.from({ length: 20 }, (_, at) => `${edits[at] ?? `line ${at}`}\n`).join('');

const other = (edits) => lines(edits).replaceAll('line', 'another row');

async function on(repo, branch, files, start) {
  await repo.git('switch', '-q', ...(start ? ['-c', branch, start] : [branch]));
  await repo.commit(files);
  await repo.git('switch', '-q', 'main');
}
const squash = async (repo, branch = 'topic') => (await repo.git('merge', '-q', '--squash', branch), repo.commit());
const mergeBaseIn = async (repo) => (
  await repo.git('switch', '-q', 'topic'),
  await repo.git('merge', 'main'),
  repo.git('switch', '-q', 'main')
);
const revert = (repo, commit = 'HEAD') => repo.git('revert', '--no-edit', commit);
const overwrite = (repo) => repo.commit({ a: 'rewritten\n', b: 'rewritten\n' });

// `topic` has changed line 2 of `a` and added `b`.
const CASES = {
  'a squash across a rename': [true, async (repo) => (await repo.commit({ a: null, c: lines() }), squash(repo))],
  'the same, edited since': [
    true,
    async (repo) => (
      await repo.commit({ a: null, c: lines() }),
      await squash(repo),
      repo.commit({ c: 'new', b: 'new' })
    ),
  ],
  'a squash whose new file was renamed since': [
    true,
    async (repo) => (await squash(repo), repo.commit({ b: null, d: other({ 0: 'b' }) })),
  ],
  'a squash after the base was merged in': [
    true,
    async (repo) => (
      await repo.commit({ a: lines({ 15: 'main' }) }),
      await mergeBaseIn(repo),
      await squash(repo),
      overwrite(repo)
    ),
  ],
  'a squash before the base was merged in': [
    true,
    async (repo) => (await squash(repo), await mergeBaseIn(repo), overwrite(repo)),
  ],
  'a squashed child of a stack, with the base editing in between': [
    true,
    async (repo) => {
      await squash(repo);
      await repo.commit({ b: other({ 0: 'b', 15: 'main' }) });
      await on(repo, 'topic', { b: other({ 0: 'b', 5: 'child' }) });
      await on(repo, 'topic', { b: other({ 0: 'b', 5: 'child', 6: 'child' }) });
      await repo.commit({ b: other({ 0: 'b', 5: 'child', 6: 'child', 15: 'main' }) });
    },
  ],
  'a child whose parent alone was squashed': [
    false,
    async (repo) => (await squash(repo), on(repo, 'topic', { b: 'more' })),
  ],
  'a squash of which the branch then took a part back': [
    false,
    async (repo) => (await squash(repo), on(repo, 'topic', { b: null })),
  ],
  'a squash undone after a rename': [
    false,
    async (repo) => (
      await squash(repo),
      await repo.commit({ a: null, c: lines({ 2: 'topic' }) }),
      repo.commit({ c: lines(), b: null })
    ),
  ],
  'a change that a merge driver would drop': [
    false,
    async (repo) => {
      await repo.git('config', 'merge.ours.driver', 'true');
      await repo.commit({ '.gitattributes': '* merge=ours\n', a: lines({ 2: 'main' }), b: 'main' });
    },
  ],
  'a reverted squash': [false, async (repo) => (await squash(repo), revert(repo))],
  'a reverted squash, edited since': [false, async (repo) => (await squash(repo), await revert(repo), overwrite(repo))],
  'a squash undone without a word, edited since': [
    false,
    async (repo) => (await squash(repo), await repo.commit({ a: lines(), b: null }), overwrite(repo)),
  ],
  'a squash undone within a larger commit': [
    false,
    async (repo) => (await squash(repo), repo.commit({ a: lines(), b: null, log: '' })),
  ],
  'a revert that was reverted': [
    true,
    async (repo) => (await squash(repo), await revert(repo), await revert(repo), overwrite(repo)),
  ],
  'a branch whose commits cancel out': [
    false,
    async (repo) => (await on(repo, 'topic', { a: lines(), b: null }), overwrite(repo)),
  ],
};

test.for(Object.entries(CASES))('%s', async ([, [expected, act]], { hookless: repo }) => {
  await repo.commit({ a: lines() });
  await on(repo, 'topic', { a: lines({ 2: 'topic' }), b: other({ 0: 'b' }) }, 'main');
  await act(repo);
  const [tip, base] = (await repo.git('rev-parse', 'topic', 'main')).split('\n');
  expect(await isMerged(await requireRepository(repo.root), tip, [base])).toBe(expected);
});
