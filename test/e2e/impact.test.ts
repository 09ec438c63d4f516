import { expect } from 'vitest';
import { impact } from '../../src/index';
import { fence, test } from '../helpers/repo';

const KETTLE = `import { program } from 'commander';
export function pourCup(size) { return 1; }
export function rinsePot() { return process.env.POT_MODE; }
export class Valve {
  open() { return 'valve'; }
}
export class Lid {
  open() { return 'lid'; }
}
program.name('kettle');
program.command('boil').option('--max-heat <n>', 'heat', '90');
program.command('descale');
`;
const README = [
  '# Kettle\n\nIt lives in [one file](src/kettle.js).',
  '## Pouring\n\n`pourCup()` stops at the rim.',
  '## Rinsing\n\n`rinsePot()` uses cold water.',
  '## Modes\n\nSet POT_MODE.',
  '## Valve\n\n`Valve.open()` lets it flow.',
  '## Lid\n\n`Lid.open()` lifts it. We open and pour at will.',
  '## Heat\n\n`--max-heat` limits it.',
  `## Care\n\n${fence('kettle descale')}`,
].join('\n\n');
const FILES = { 'src/kettle.js': KETTLE, 'README.md': README, 'CHANGELOG.md': '`pourCup()` is new.' };

const headingsOf = ({ sections }) => sections.map(({ heading }) => heading);

test.for([
  ['return 1', 'return 5', ['Pouring']],
  ['return 1;', '/* full */ return 1;', []],
  ["return 'valve'", "return 'tap'", ['Valve']],
  ["'90'", "'95'", ['Heat']],
  ["'descale'", "'clean'", ['Care']],
  ['env.POT_MODE', 'env.POT_MODE ?? 1', ['Modes', 'Rinsing']],
])('changing %s to %s lists %j', async ([from, to, headings], { hookless: repo }) => {
  await repo.commit(FILES);
  repo.write({ 'src/kettle.js': KETTLE.replace(from, to) });
  expect(headingsOf(await impact({ cwd: repo.root }))).toEqual(headings);
});

test('a change is uncommitted, staged or a range, and names who else is there', async ({ hookless: repo }) => {
  await repo.commit(FILES);
  (await repo.addWorktree('other')).write({ 'src/kettle.js': '' });
  await repo.stage({ 'src/kettle.js': KETTLE.replace('return 1', 'return 5') });
  const expected = {
    sections: [{ file: 'README.md', line: 5, endLine: 8, because: [{ path: 'src/kettle.js', name: 'pourCup' }] }],
    worktrees: [{ branch: 'other', paths: ['src/kettle.js'] }],
  };
  expect(await repo.json('impact', '--staged')).toMatchObject(expected);
  await repo.commit();
  expect(await impact({ cwd: repo.root, range: 'HEAD~..HEAD' })).toMatchObject(expected);
  expect(await repo.cli('impact')).toMatchObject({ status: 0, stdout: 'Nothing has changed that a doc describes.\n' });
});

test('a path lists all that depends on the file', async ({ hookless: repo }) => {
  await repo.commit(FILES);
  expect(headingsOf(await impact({ cwd: repo.path('src'), paths: ['kettle.js'] })).sort()).toEqual([
    'Care',
    'Heat',
    'Kettle',
    'Lid',
    'Modes',
    'Pouring',
    'Rinsing',
    'Valve',
  ]);
  expect(await repo.cli('impact', 'src/kettel.js')).toRefuseWith('matches no file');
});
