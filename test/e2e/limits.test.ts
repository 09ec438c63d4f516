import { expect } from 'vitest';
import { fence, test } from '../helpers/repo';

const QUEUE = '.planning/telemetry/merge-check-queue.jsonl';

test('a doc past a limit is named, blocks nothing, and hides no other finding', async ({ repo }) => {
  await repo.stage({
    'huge.md': `[a](gone.md)\n${'x'.repeat(9_000_000)}`,
    'deep.md': `${'> '.repeat(5000)}[a](gone.md)`,
    'shell.md': fence(`${'(\n'.repeat(4000)}ls${'\n)'.repeat(4000)}`),
    'README.md': '[a](huge.md#any)',
  });
  expect(await repo.tryCommit()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/limit of 100[^]*limit of 8 MB/),
  });
  repo.write({ 'README.md': '[a](gone.md)' });
  expect(await repo.findings()).toEqual(
    expect.arrayContaining(['README.md:1 error link gone.md', 'huge.md:1 warning limit ']),
  );
  expect((await repo.json('audit')).notes.join()).toContain('huge.md');
});

test('a glob or a queue past its limit is refused with that limit', async ({ hookless: repo }) => {
  await repo.commit({ 'README.md': '[a](gone.md)', '.gitignore': `${'a'.repeat(50_000)}\n` });
  expect(await repo.findings()).toHaveLength(1);
  expect(await repo.cli('check', `${'*a'.repeat(20)}b`)).toRefuseWith('limit of 8 stars');
  repo.write({ [QUEUE]: Array.from({ length: 2001 }, (_, at) => `{"branch":"b${at}"}\n`).join('') });
  expect(await repo.cli('queue', 'review')).toRefuseWith('limit of 2000');
  repo.write({ [QUEUE]: '\n'.repeat(33_000_000) });
  expect(await repo.cli('queue', 'list')).toRefuseWith('limit of 32 MB');
});

test('a commit that renames 5,000 files is judged, and repaired', async ({ repo }) => {
  const files = Array.from({ length: 5000 }, (_, at) => [`old/${at}.js`, `export const name${at} = 1;\n`]);
  await repo.commit({ ...Object.fromEntries(files), 'README.md': '[a](old/4999.js) `name7`' });
  await repo.git('mv', 'old', 'new');
  expect(await repo.tryCommit()).toBlockWith('new/4999.js', '1 error');
  await repo.cli('check', '--staged', '--fix');
  expect(await repo.tryCommit()).toPassSilently();
});
