import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { CLI, fence, test } from '../helpers/repo';

const POUR = 'export function pour(n: number) { return n + 1; }\n';

async function startsParser(repo, ...args) {
  repo.write({
    '../spy.cjs': `const [fs, files] = [require('fs'), []], { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => (files.push(file), readFileSync(file, ...rest));
      process.on('exit', () => console.error(files.some((file) => /\\bread-/.test(file))));`,
  });
  return (await repo.run('node', ['--require', repo.path('../spy.cjs'), CLI, ...args])).stderr;
}

test('a commit that touches nothing that the docs name does not load the parser', async ({ hookless: repo }) => {
  const source = (body) => `// ${body}\nexport function pourCup(size) {\n  return ${body};\n}\n`;
  await repo.commit({ 'a.js': source('one()'), 'README.md': `\`pourCup(size)\`\n\n${fence('pourCup(1);', 'js')}` });
  const loadsParser = async (files) => {
    await repo.stage(files);
    return startsParser(repo, 'check', '--staged');
  };
  expect(
    await loadsParser({
      'a.js': source('two()'),
      'b.js': 'other();',
      'README.md': `Text.\n\n${repo.read('README.md')}`,
    }),
  ).toBe('false\n');
  expect(await loadsParser({ 'a.js': '' })).toBe('true\n');
  // The facts are cached by blob now.
  expect(await loadsParser({ 'README.md': '`pourCup`\n' })).toBe('false\n');
  expect(readdirSync(repo.path('.git/plumbhook/cache'), { recursive: true }).join()).toContain(
    await repo.git('rev-parse', 'HEAD:a.js'),
  );
});

test("nor do a lost call, a word in another case, another's member and the word cache", async ({ hookless: repo }) => {
  const source = (line) => `export function fill(tank, cache) {\n  ${line}\n}\n`;
  await repo.commit({
    'a.js': source("const type = tank.pourCup(cache, 'string', 'sync');"),
    'README.md': `\`pourCup()\` \`Type.String\` \`kettle sync\`\n\n${fence('Object.keys({ type: 1 });', 'js')}`,
  });
  await repo.stage({ 'a.js': source('const type = 1;') });
  expect(await startsParser(repo, 'check', '--staged')).toBe('false\n');
});

test('impact parses no edit that stays inside a function', async ({ hookless: repo }) => {
  const source = (size, body) => `export function pourCup(\n  size = ${size},\n) {\n  return ${body};\n}\n`;
  await repo.commit({ 'a.js': source(1, 'one()'), 'README.md': '`pourCup()` stops at the rim.' });
  const reasonsFor = async (text) => {
    repo.write({ 'a.js': text });
    return (await repo.json('impact')).sections.flatMap(({ because }) => because.map(({ reason }) => reason));
  };
  expect(await reasonsFor(source(2, 'one()'))).toEqual(['its declaration or value changed']);
  expect(await reasonsFor(source(1, '(one())'))).toEqual([]);
  expect(await reasonsFor(source(1, 'two()'))).toEqual(['its body changed']);
  await startsParser(repo, 'impact');
  repo.write({ 'a.js': source(1, 'three()') });
  expect(await startsParser(repo, 'impact')).toBe('false\n');
});

test('the citation of a definition follows it, and breaks when its code changes', async ({ hookless: repo }) => {
  repo.write({ 'a.ts': POUR });
  const token = (await repo.cli('cite', 'a.ts#pour')).stdout.trim();
  // Released docs hold such tokens, so the hash may never change.
  expect(token).toBe('[[cite:a.ts#pour@03a54f3c]]');
  expect(await repo.cli('cite', 'a.ts#fill')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('defines no such name'),
  });
  await repo.commit({ 'README.md': `${token}\n` });

  await repo.stage({ 'a.ts': '// Adds one.\nexport function pour(\n  n: number,\n) {\n  return n + 1\n}\n' });
  expect(await repo.findings('--staged')).toEqual([]);
  await repo.stage({
    'a.ts': 'export const cup = 1;\n',
    'b.ts': `export class Other {}\nexport const more = [];\n${POUR}`,
  });
  expect(await repo.findings('--staged')).toEqual([`README.md:1 warning vctx ${token}`]);
  await repo.cli('check', '--staged', '--fix');
  expect(repo.read('README.md')).toBe(`${token.replace('a.ts', 'b.ts')}\n`);
  await repo.commit();

  await repo.stage({ 'b.ts': POUR.replace('1', '2') });
  expect(await repo.cli('check', '--staged')).toBlockWith('pour in b.ts has changed', 'plumbhook recite README.md');
  await repo.cli('recite', 'README.md');
  expect([await repo.findings(), (await repo.json('verify', 'workspace', '--in-path', 'README.md')).ok_count]).toEqual([
    [],
    1,
  ]);
});

test.for([[[]], [['--squash']]])(
  'a name that one side documents and the other removes is reported after merge %s',
  async ([flags], { repo }) => {
    await repo.commit({ 'a.js': 'export function pourCup() {}\n', 'README.md': '# A\n' });
    await (await repo.addWorktree('docs')).commit({ 'README.md': '# A\n\nCall `pourCup()`.\n' });
    await repo.commit({ 'a.js': 'export const other = 1;\n' });
    expect((await repo.tryGit('merge', '-q', '--no-edit', ...flags, 'docs')).stderr).toContain(
      'pourCup is no longer in the code',
    );
    expect(await repo.findings()).toEqual([expect.stringMatching(/^README.md:3 \w+ symbol pourCup/)]);
  },
);

test.for([
  [
    'a new required parameter against a new call',
    { 'tea.ts': 'export function brew(leaf: string, minutes: number) {}\n' },
    { 'pot.ts': "import { brew } from './tea';\nbrew('green');\n" },
    'nothing is given for minutes',
  ],
  [
    'one name defined twice in a file',
    { 'a.py': 'def pour(): pass\nA = 1\nB = 2\nC = 3\n' },
    { 'a.py': 'A = 1\nB = 2\nC = 3\ndef pour(): pass\n' },
    'both define pour',
  ],
  [
    'one name defined twice in a package',
    { 'x.go': 'package a\nfunc Pour() {}\n' },
    { 'y.go': 'package a\nfunc Pour() {}\n' },
    'both define Pour',
  ],
  [
    'two migrations with one number',
    { 'db/migrations/002_users.sql': 'a' },
    { 'db/migrations/002_teams.sql': 'b' },
    'a migration numbered 002',
  ],
  [
    'a new optional parameter',
    { 'tea.ts': 'export function brew(leaf: string, minutes = 3) {}\n' },
    { 'pot.ts': "import { brew } from './tea';\nbrew('a');\n" },
  ],
  ['one name in two modules', { 'x.py': 'def pour(): pass\n' }, { 'y.py': 'def pour(): pass\n' }],
])('the merge review on %s', async ([, ours, theirs, message], { hookless: repo }) => {
  await repo.commit({ 'tea.ts': 'export function brew(leaf: string) {}\n', 'a.py': 'A = 1\nB = 2\nC = 3\n' });
  await (await repo.addWorktree('a')).commit(ours);
  await (await repo.addWorktree('b')).commit(theirs);
  repo.write({ '.planning/telemetry/merge-check-queue.jsonl': '{"branch":"a"}\n{"branch":"b"}\n' });
  const { branches, pairs } = await repo.json('queue', 'review');
  expect(branches.map(({ risk }) => risk)).toEqual(message ? ['high', 'high'] : ['low', 'low']);
  expect(pairs.flatMap(({ findings }) => findings.map((finding) => finding.message))).toEqual(
    message ? [expect.stringContaining(message)] : [],
  );
});
