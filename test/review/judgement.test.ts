import { expect, test } from 'vitest';
import { adjustedLevel, branchFinding, verdictOn } from '../../src/review/branch/findings';
import { scoreStatements } from '../../src/review/docs/statements';
import { faultOf } from '../../src/review/evidence';
import { readIssueBody } from '../../src/review/issue/body';
import { observe } from '../../src/review/issue/verification';
import { treeOf } from '../helpers/rule-tester';

const tree = treeOf({
  'src/a.js': 'const tries = 3;\r\n  retry(\r\n tries);\r\n}\r\n',
  'link.js': { symlink: 'src/a.js' },
});

test.each([
  ['src/a.js', 1, 'tries = 3', undefined],
  ['src/a.js', 2, 'retry(\n    tries)', undefined],
  ['src/a.js', 4, '}', undefined],
  ['src/a.js', 1, 'retry(', 'not on that line'],
  ['src/a.js', 1, 'tries = 4', 'not on that line'],
  ['src/a.js', 1, ' = ', 'too short'],
  ['src/a.js', 1, '', 'too short'],
  ['src/a.js', 5, 'tries', 'has 4 lines'],
  ['src/a.js', 0, 'tries', 'has 4 lines'],
  ['../a.js', 1, 'tries', 'no such file'],
  ['link.js', 1, 'tries', 'no such file'],
])('evidence at %s:%i, %j: %s', async (file, line, quote, fault) => {
  expect(await faultOf(tree, { file, line, quote })).toEqual(fault && expect.stringContaining(fault));
});

test.each([
  ['medium', 'correctness', {}, 'high'],
  ['critical', 'api', {}, 'critical'],
  ['critical', 'performance', {}, 'high'],
  ['low', 'tests', {}, 'low'],
  ['critical', 'security', {}, 'medium'],
  ['critical', 'security', { security: 'critical' }, 'critical'],
])('%s in %s with the caps %j is %s', (level, category, caps, expected) => {
  expect(adjustedLevel(level, category, caps)).toBe(expected);
});

test.each([
  [[], 'approve'],
  [['low tests'], 'approve-with-suggestions'],
  [['medium api', 'high tests', 'high performance'], 'approve-with-suggestions'],
  [['high architecture', 'high tests', 'high performance'], 'request-changes'],
  [['high api'], 'request-changes'],
  [['critical security'], 'request-changes'],
])('the findings %j mean %s', (findings, verdict) => {
  const drafts = findings.map((text) => text.split(' ')).map(([level, category]) => ({ level, category }));
  expect(verdictOn(drafts.map(branchFinding))).toBe(verdict);
});

test.each([
  [9, ['minor'], 88, 'consistent'],
  [9, ['major'], 83, 'mostly-consistent'],
  [8, ['critical', 'critical'], 50, 'needs-review'],
  [0, ['critical'], 0, 'inconsistent'],
])('%i matches and %j score %i', (matches, levels, score, rating) => {
  const statements = [
    ...Array(matches).fill({ class: 'match' }),
    ...levels.map((level) => ({ class: 'drift', level })),
  ];
  expect(scoreStatements(statements)).toEqual({ score, rating });
});

test.each([
  ['Create `src/a.ts` and update `src/b.ts:12`.', ['create src/a.ts', 'modify src/b.ts']],
  ['Add `src/a.ts`. Add a new check to `src/b.ts`.', ['create src/a.ts', 'either src/b.ts']],
  ['Move `src/b.ts` to `lib/b.ts`. See [it](src/c.ts).', ['modify src/b.ts', 'create lib/b.ts', 'modify src/c.ts']],
  ['Create a helper in `src/a.ts`, as in ./src/b.ts.', ['either src/a.ts', 'modify src/b.ts']],
  ['### Files to create\n- `src/a.ts`\n\n**Files to modify:**\n- src/b.ts', ['create src/a.ts', 'modify src/b.ts']],
  ['- `src/a.ts` (new)\n- `src/b.ts`: new flag', ['create src/a.ts', 'modify src/b.ts']],
  [
    '| file | action |\n|-|-|\n| `src/a.ts` | Create |\n| `src/b.ts` | Modify |',
    ['create src/a.ts', 'modify src/b.ts'],
  ],
  ['## Out of scope\n`src/a.ts`', []],
  ['`and/or`, `src/**/*.ts`, https://a.dev/b/c.js, `../x/a.ts`, `Node.js`', []],
])('the paths of %j', (text, expected) => {
  expect(readIssueBody(text).paths.map(({ intent, path }) => `${intent} ${path}`)).toEqual(expected);
});

test.each([
  ['`test -f src/a.js`', true],
  ['[ ! -e src/a.js ]', false],
  ['`grep -rq "tries = 3" src`', true],
  ['! grep -q nothing src/a.js', true],
  ['grep -r tries src finds nothing', undefined],
  ['! grep -q tries src/moved.js', undefined],
  ['grep -c tries src/a.js', undefined],
  ['`test -f src/a.js && npm test`', undefined],
  ['grep "$(reboot)" src/a.js', undefined],
])('VERIFY: %s is %s', async (command, isMet) => {
  expect((await observe(command, tree))?.isMet).toBe(isMet);
});

test.each([
  ['**Blocked by:**\n- #2 the parser\n- #3', ['blocked-by 2', 'blocked-by 3']],
  ['Depends on: https://github.com/a/b/issues/4 and https://github.com/c/d/issues/5', ['depends-on 4']],
  ['Part of epic #9. No longer blocked by #2.', ['part-of 9']],
])('the relations of %j', (text, expected) => {
  const { relations } = readIssueBody(text, 'https://github.com/a/b/issues/');
  expect(relations.map(({ kind, number }) => `${kind} ${number}`)).toEqual(expected);
});

test("a template's boxes are no criteria, and tasks are", () => {
  const { criteria } = readIssueBody(
    '- [x] I have searched\n\n## Acceptance Criteria\n1. Fast\n\n## Tasks\n- [ ] Cache\n- a note',
  );
  expect(criteria.map(({ text }) => text)).toEqual(['Fast', 'Cache']);
});
