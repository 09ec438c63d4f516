import { globMatcher } from '../../support/globs';
import { ownCommand } from '../../support/own-command';
import { escapeRegExp, plural } from '../../support/words';
import { defineCheck, inEach } from '../check';
import { matchesIn } from '../text';

export const count = defineCheck({
  name: 'count',
  summary: 'Counts that are out of date',
  fix: `Run: ${ownCommand()} audit --fix`,
  area: 'evidence',
  cap: 3,
  harm: 3,
  severity: 'warning',
  async run({ pages, policy, tree }) {
    const counts = await Promise.all(
      (policy.counts ?? []).map(async ({ noun, glob, docs = ['**'] }) => {
        const [matches, isWanted] = await Promise.all([globMatcher([glob]), globMatcher(docs)]);
        // `rules/*` counts what is in the folder, and not what lies deeper.
        const depth =
          glob.includes('**') || !glob.includes('*') ? undefined : glob.replace(/^\.\/|\/$/g, '').split('/').length;
        const actual = new Set(
          [...tree.files.keys()].filter(matches).map((path) => path.split('/').slice(0, depth).join('/')),
        ).size;
        return {
          noun,
          glob,
          isWanted,
          actual,
          pattern: new RegExp(
            `(?<![\\w.,~-]|\\b(?:over|than|about|up to|at (?:least|most)|first|last|other|remaining|had|were|added|removed|every|these|those) )\\d{1,9}(?=[*_]{0,2}\\s[*_]{0,2}${escapeRegExp(noun)}(?!\\w| (?:per|each|at a time|were)\\b))`,
            'gi',
          ),
        };
      }),
    );
    return inEach(pages, ({ path, doc }) =>
      counts
        .filter(({ isWanted }) => isWanted(path))
        .flatMap(({ noun, glob, actual, pattern }) =>
          matchesIn(doc, pattern)
            .filter(({ claim }) => Number(claim) !== actual)
            // A glob that matches nothing is more likely wrong than the doc.
            .map(({ line, column, claim }) => ({
              line,
              column,
              claim,
              message: `it says ${claim} ${noun}, but ${glob} matches ${plural(actual, 'file')}`,
              suggestion: String(actual),
              fixable: actual > 0,
            })),
        ),
    );
  },
});
