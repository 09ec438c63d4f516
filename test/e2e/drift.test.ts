import { renameSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { fence, test } from '../helpers/repo';

const SETUP = '# Setup\n\nRun it.\n\n## Café\n\nDrink.\n';
const LINKED = { 'README.md': '[Setup](docs/setup.md)\n', 'docs/setup.md': SETUP };
const on = (repo, day) => repo.with({ GIT_AUTHOR_DATE: `${day}T12:00:00`, GIT_COMMITTER_DATE: `${day}T12:00:00` });

test('blocks a rename that strands a link in an untouched doc, and the fix lets it through', async ({ repo }) => {
  await repo.commit(LINKED);
  await repo.git('mv', 'docs/setup.md', 'docs/install.md');
  expect(await repo.tryCommit()).toBlockWith('README.md:1:9', 'renames docs/setup.md to docs/install.md');
  repo.write({ 'README.md': `Unstaged.\n\n${LINKED['README.md']}` });
  await repo.cli('check', '--staged', '--fix');
  expect(await repo.tryCommit()).toPassSilently();
  expect(await repo.git('show', 'HEAD:README.md')).toBe('[Setup](docs/install.md)');
  expect(repo.read('README.md')).toBe('Unstaged.\n\n[Setup](docs/install.md)\n');
});

test('the fix follows a label that repeats the target, and takes no two empty files for a rename', async ({
  hookless: repo,
}) => {
  await repo.commit({
    ...LINKED,
    'README.md': '[`docs/setup.md`](./docs/setup.md)\n[b](logs/.keep)\n',
    'logs/.keep': '',
  });
  await repo.stage({ 'docs/setup.md': null, 'a.md': SETUP, logs: null, 'uploads/.keep': '' });
  await repo.cli('check', '--staged', '--fix');
  expect(repo.read('README.md')).toBe('[`a.md`](./a.md)\n[b](logs/.keep)\n');
});

test('blocks the removal of a function that the docs name', async ({ repo }) => {
  await repo.commit({ 'README.md': 'Call `loadUser()`.\n', 'a.py': 'def loadUser():\n    pass\n' });
  await repo.stage({ 'a.py': 'def other():\n    pass\n' });
  // Only the commit counts, not what the disk still has.
  repo.write({ 'b.py': 'loadUser' });
  expect(await repo.tryCommit()).toBlockWith('README.md:1:7', 'loadUser', 'removes it from a.py');
});

test('says to add a target that is on the disk only', async ({ repo }) => {
  await repo.stage({ 'README.md': LINKED['README.md'] });
  repo.write(LINKED);
  expect(await repo.tryCommit()).toBlockWith('git add docs/setup.md');
});

test('a link out of the repository is broken, whatever lies there', async ({ hookless: repo }) => {
  repo.write({ 'README.md': '[a](../sibling/a.md)', '../sibling/a.md': '' });
  expect(await repo.findings()).toEqual(['README.md:1 error link ../sibling/a.md']);
});

test("a symlinked doc's links start at the real file", async ({ hookless: repo }) => {
  await repo.commit({ ...LINKED, 'docs/index.md': { symlink: '../README.md' } });
  expect(await repo.findings()).toEqual([]);
});

test('a merge answers for a name that one side removes and the other starts to mention', async ({ hookless: repo }) => {
  await repo.commit({ 'a.js': 'function loadUser() {}\n', 'README.md': '' });
  await repo.git('switch', '-qc', 'docs');
  await repo.commit({ 'README.md': '`loadUser()`' });
  await repo.git('switch', '-q', '-');
  await repo.commit({ 'a.js': '' });
  await repo.git('merge', '--no-commit', 'docs');
  expect(await repo.findings('--staged')).toEqual(['README.md:1 error symbol loadUser']);
});

describe('a whole-tree check', () => {
  test('reports a guess only if it held while the doc said so', async ({ hookless: repo }) => {
    const sources = {
      'src/a.js': 'function loadUser() {}\nfunction dropUser() {}\n',
      'src/b.js': 'b',
      'src/c.js': 'c',
    };
    await repo.commit({ ...sources, 'old.md': '`src/b.js` `src/never.js` `loadUser()`\n' });
    await repo.commit({ 'src/a.js': '', 'src/b.js': null, 'src/c.js': null });
    await repo.commit({
      'old.md': null,
      'README.md': '`src/b.js` `src/never.js` `loadUser()`\n',
      'late.md': '`src/c.js` `dropUser()`',
    });
    const expected = ['README.md:1 error path src/b.js', 'README.md:1 error symbol loadUser'];
    expect(await repo.findings()).toEqual(expected);
    await repo.commit();
    expect(await repo.findings('--ref', 'HEAD')).toEqual(expected);
  });

  test("finds when a member left its class or that one's base, and not a namesake", async ({ hookless: repo }) => {
    const type = (head, ...members) =>
      `class ${head}:\n${members.map((name) => `    def ${name}(self): pass\n`).join('')}`;
    await repo.commit({
      'base.py': type('Vessel', 'fill', 'rinse'),
      'cup.py': type('Cup(Vessel)', 'hold', 'tilt'),
      'lid.py': type('Lid', 'fit', 'seal'),
      'use.py': 'other.rinse(other.tilt(), other.seal())\n',
      'README.md': '`Cup.rinse()` `Cup.tilt()` `Cup.seal()`',
    });
    await repo.commit({ 'base.py': type('Vessel', 'fill'), 'lid.py': type('Lid', 'fit') });
    await repo.commit({ 'cup.py': type('Cup(Vessel)', 'hold') });
    expect(await repo.findings()).toEqual(['README.md:1 error symbol rinse', 'README.md:1 error symbol tilt']);
  });

  test('names the file that lost a subcommand, and the one that took its place', async ({ hookless: repo }) => {
    const cli = (name) =>
      `import { program } from 'commander';\nprogram.name('kettle');\nprogram.command('boil');\nprogram.command('${name}');\n`;
    await repo.commit({
      'package.json': '{ "name": "kettle", "bin": "cli.js" }',
      'cli.js': cli('descale'),
      'README.md': fence('kettle descale'),
    });
    await repo.commit({ 'cli.js': cli('wash') });
    expect((await repo.json('check')).findings).toMatchObject([
      { severity: 'error', claim: 'descale', suggestion: 'wash', cause: expect.stringContaining('from cli.js') },
    ]);
  });

  test('follows a file through several renames, the last a plain mv', async ({ hookless: repo }) => {
    await repo.commit(LINKED);
    await repo.commit({ 'docs/setup.md': null, 'docs/second.md': SETUP });
    renameSync(repo.path('docs/second.md'), repo.path('third.md'));
    expect((await repo.cli('check', '--fix')).status).toBe(0);
    expect(repo.read('README.md')).toBe('[Setup](third.md)\n');
  });

  test("repairs a moved doc's own links", async ({ hookless: repo }) => {
    await repo.commit(LINKED);
    await repo.commit({ 'README.md': null, 'guide/start.md': LINKED['README.md'] });
    await repo.cli('check', '--fix');
    expect(repo.read('guide/start.md')).toBe('[Setup](../docs/setup.md)\n');
  });

  test('sees a name that is removed in the work tree', async ({ hookless: repo }) => {
    await repo.commit({ 'README.md': '`APP_PORT`', 'a.js': 'process.env.APP_PORT' });
    repo.write({ 'a.js': '' });
    expect(await repo.findings()).toEqual(['README.md:1 error env APP_PORT']);
  });
});

test('--since reports what broke after a date', async ({ hookless: repo }) => {
  await on(repo, '2024-01-01').commit({ 'README.md': '[a](a.md)\n[b](b.md)\n', 'a.md': 'a', 'b.md': 'b' });
  await on(repo, '2024-02-01').commit({ 'a.md': null });
  await on(repo, '2024-03-01').commit({ 'b.md': null });
  expect(await repo.findings('--since', '2024-02-15')).toEqual(['README.md:2 error link b.md']);
  expect(await repo.findings('--since', '2020-01-01')).toHaveLength(2);
  expect(await repo.findings('--since', '2 weeks ago')).toEqual([]);
  expect(await repo.cli('check', '--since', '2024-02-30')).toRefuseWith('is no date');
});

describe('source-sync', () => {
  const doc = (date) => `<!-- source: docs/cli.md, src/a.js -->\n<!-- synced: ${date} -->\n`;
  const files = { 'README.md': doc('2024-01-05'), 'docs/cli.md': `# Old\n\n${fence('tool --slow')}`, 'src/a.js': '' };

  test('warns of what a source gained and lost, until the date is set', async ({ repo }) => {
    await on(repo, '2024-01-05').commit(files);
    expect(await repo.findings()).toEqual([]);
    await repo.stage({ 'docs/cli.md': `# New\n\n${fence('tool --fast')}` });
    const { status, output } = await on(repo, '2024-02-01').tryCommit();
    expect(status).toBe(0);
    for (const line of [
      'Headings gained: New',
      'Headings lost: Old',
      'Commands gained: tool --fast',
      'Flags lost: --slow',
    ]) {
      expect(output).toContain(line);
    }
    expect(await repo.findings()).toEqual(['README.md:1 warning source-sync docs/cli.md']);
    await repo.commit({ 'README.md': doc('2024-02-01') });
    expect(await repo.findings()).toEqual([]);
  });

  test('a missing source is an error, a bad date a warning, and a credit nothing', async ({ hookless: repo }) => {
    await repo.commit({
      'a.md': '<!-- source: gone.js -->\n<!-- Source: Wikipedia -->',
      'b.md': '<!-- source: a.md --><!-- synced: May -->',
    });
    expect(await repo.findings()).toEqual(['a.md:1 error source-sync gone.js', 'b.md:1 warning source-sync a.md']);
  });
});

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
test.for([
  ['a BOM', 'README.md', (text) => Buffer.from(`\ufeff${text}`)],
  ['CRLF', 'README.md', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['UTF-16', 'README.md', utf16],
  ['big-endian UTF-16', 'README.md', (text) => utf16(text).swap16()],
  ['Windows-1252', 'README.md', (text) => Buffer.from(text, 'latin1')],
  ['a name in capitals', 'README.MD', (text) => Buffer.from(text)],
])(
  'a doc with %s gives the same finding, and the fix keeps its other bytes',
  async ([, name, save], { hookless: repo }) => {
    const text = (target) => `---\ntitle: x\n---\nVoilà [é](${target}#café) fin\n`;
    await repo.commit({ [name]: save(text('docs/setup.md')), 'docs/setup.md': save(SETUP) });
    await repo.git('mv', 'docs/setup.md', 'docs/install.md');
    const { fixed, findings } = await repo.json('check', '--staged', '--fix');
    expect({ fixed, findings }).toMatchObject({ fixed: [{ line: 4, column: 11 }], findings: [] });
    expect(repo.bytes(name)).toEqual(save(text('docs/install.md')));
  },
);

test('after commit -a, the hint names a repair that works', async ({ repo }) => {
  await repo.commit({ 'README.md': '[a](a.md#part)', 'a.md': '## Part\n\nText.\n' });
  repo.write({ 'a.md': '## Section\n\nText.\n' });
  expect(await repo.tryCommit('-a')).toBlockWith('fixable with: plumbhook check --fix');
  await repo.cli('check', '--fix');
  expect(await repo.tryCommit('-a')).toPassSilently();
});
