// The questions about a branch.
import * as v from 'valibot';
import { LEVELS, REVIEW_CATEGORIES, type ReviewCategory, type ReviewPolicy } from '../../policy/review-policy';
import type { Change } from '../../snapshot/change';
import { isDefined } from '../../support/collections';
import { fitting } from '../definitions';
import { diffExhibit, type EditedFile } from '../edited-files';
import { citationSchema } from '../evidence';
import { type Judge, Unusable } from '../judge';
import { type Exhibit, numbered, oneOf, promptOf } from '../prompt';
import { adjustedLevel, branchFinding, type BranchFinding } from './findings';

export type Depth = 'quick' | 'standard' | 'deep';

const CONCERNS: Record<ReviewCategory, string> = {
  correctness: 'wrong logic, unhandled errors and edge cases, races, lost data',
  api: 'breaks for existing callers, and new interfaces that are unsafe or inconsistent',
  architecture: 'code in the wrong place, duplication, needless coupling',
  tests: 'changed behaviour without a test, and tests that cannot fail',
  performance: 'work that grows faster than its input, or is repeated',
  security: 'injection, unchecked input, leaked secrets',
};

const SIDE_BY_SIDE: Record<string, readonly ReviewCategory[]> = {
  correctness: ['correctness'],
  api: ['api'],
  quality: ['architecture', 'tests', 'performance', 'security'],
};

const WHOLE_FILES_ROOM = 400_000;

const answerSchema = v.object({
  findings: v.array(
    v.object({
      ...citationSchema.entries,
      removed: v.nullish(v.boolean()),
      category: v.picklist(REVIEW_CATEGORIES),
      level: v.picklist(LEVELS),
      message: v.pipe(v.string(), v.nonEmpty()),
      advice: v.nullish(v.string()),
    }),
  ),
});

/** `known` is what was found without judgement. */
export async function judgeBranch(
  judge: Judge,
  { change, files, known }: { change: Change; files: EditedFile[]; known: BranchFinding[] },
  depth: Depth,
  caps: ReviewPolicy['caps'],
): Promise<BranchFinding[]> {
  const exhibits = [...files.map(diffExhibit), ...(depth === 'deep' ? wholeFiles(judge, files) : [])];
  if (known.length > 0)
    exhibits.push({
      title: 'Known already',
      text: known
        .slice(0, 100)
        .map(({ file, line, message }) => `${file}:${line} ${message}`)
        .join('\n'),
    });

  const passes = Object.entries(depth === 'quick' ? { quick: REVIEW_CATEGORIES } : SIDE_BY_SIDE).map(
    ([name, categories]) =>
      judge.ask({
        part: `${name} pass`,
        prompt: promptOf(instructionsFor(categories), exhibits),
        schema: answerSchema,
        about: files.map(({ path }) => path),
        async examine(answer, stands) {
          const findings: BranchFinding[] = [];
          for (const { line, quote, removed, category, level, message, advice, ...cited } of answer.findings) {
            const file = removed ? (change.to(cited.file)?.oldPath ?? cited.file) : cited.file;
            if (!(await stands({ file, line, quote }, removed ? change.before : change.after))) continue;
            const details = [`Evidence: ${quote.trim().split('\n')[0] ?? ''}`, ...(advice ? [advice] : [])];
            const place = { file, line, claim: quote, ...(removed && { side: 'old' as const }) };
            findings.push(
              branchFinding({
                ...place,
                category,
                level: adjustedLevel(level, category, caps),
                message,
                details,
                judged: true,
              }),
            );
          }
          if (findings.length === 0 && answer.findings.length > 0) throw new Unusable('none of its evidence stands');
          return findings;
        },
      }),
  );
  return (await Promise.all(passes)).filter(isDefined).flat();
}

function wholeFiles(judge: Judge, files: EditedFile[]): Exhibit[] {
  // The changes to a new or deleted file show all of it.
  const all = files
    .filter(({ before, after }) => before && after)
    .map(({ path, newLines }) => ({ title: `The file ${path}`, text: numbered(newLines) }));
  const shown = fitting(all, WHOLE_FILES_ROOM);
  if (shown.length < all.length)
    judge.note(
      `Only ${shown.length} of ${all.length} files fit into the prompt whole; of the others it has the changes.`,
    );
  return shown;
}

function instructionsFor(categories: readonly ReviewCategory[]): string[] {
  return [
    'Review the changes that a branch makes. Report only faults that these changes bring in, and that you can show. ' +
      'An empty list is a good answer. Do not repeat what is known already.',
    `Look for these categories:\n${categories.map((category) => `- ${category}: ${CONCERNS[category]}`).join('\n')}`,
    'Each line of the changes has its number and a mark: "+" added, "-" removed, "|" unchanged. A removed line has its old number.',
    'Answer with one JSON object of this shape:\n' +
      '{"findings": [{"file": PATH, "line": NUMBER, "quote": TEXT, "removed": true only for a removed line, ' +
      `"category": ${oneOf(categories)}, "level": ${oneOf(LEVELS)}, "message": WHAT GOES WRONG, "advice": HOW TO MEND IT}]}`,
    'Levels: critical loses data or stops the product; high fails in ordinary use; medium fails in rare cases; low is a blemish.',
  ];
}
