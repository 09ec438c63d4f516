import { expect } from 'vitest';
import { test } from '../helpers/repo';

const SETTINGS = {
  'color.ui': 'always',
  'core.abbrev': '4',
  'diff.noprefix': 'true',
  'diff.external': 'false',
  'diff.renames': 'copies',
  'format.pretty': 'oneline',
  'i18n.logOutputEncoding': 'UTF-16',
  'log.showRoot': 'false',
  'log.decorate': 'full',
  'log.follow': 'true',
  'status.showUntrackedFiles': 'no',
};

test("the user's git settings and pathspec variables change no finding", async ({ hookless }) => {
  const doc = '`src/a.js` has `parseAll()`.\n\n<!-- source: b.js -->\n<!-- synced: 2020-01-01 -->\n';
  await hookless.commit({ 'README.md': doc, 'src/a.js': 'function parseAll() {}\n', 'b.js': '' });
  await hookless.commit({ 'src/a.js': null, 'b.js': 'more' });
  for (const [key, value] of Object.entries(SETTINGS)) await hookless.git('config', key, value);
  const repo = hookless.with({
    GIT_ICASE_PATHSPECS: '1',
    GIT_NOGLOB_PATHSPECS: '1',
    GIT_DIFF_OPTS: '-u9',
    GIT_FLUSH: '0',
  });
  expect(await repo.findings()).toEqual([
    'README.md:1 error path src/a.js',
    'README.md:1 error symbol parseAll',
    'README.md:3 warning source-sync b.js',
  ]);
});
