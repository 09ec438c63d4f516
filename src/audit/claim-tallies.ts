// How the findings of the claim rules count in an audit.
import { isAgentFile } from '../documents/formats';
import type { Finding } from '../report/finding';
import { groupBy } from '../support/collections';
import { ownCommand } from '../support/own-command';
import { nameOf } from '../support/paths';
import type { Page, Scoring } from './check';
import type { Tally } from './score';

const KINDS: Record<string, [summary: string, harm: number, work: string]> = {
  link: ['Links that lead nowhere', 5, 'Add or restore the target'],
  anchor: ['Links to a section that is not there', 3, 'Add or restore the section'],
  command: ['Commands that cannot work', 8, 'Provide the command'],
  path: ['Paths that do not exist', 4, 'Add or restore the file'],
  'line-ref': ['References past the end of a file', 3, 'Restore the lines'],
  vctx: ['Citations that no longer match', 5, 'Restore the cited code'],
  import: ['Examples that cannot be imported', 7, 'Export it'],
  subcommand: ['Subcommands that do not exist', 8, 'Provide the subcommand'],
  signature: ['Calls that the code does not accept', 7, 'Accept those arguments'],
  default: ['Defaults that have changed', 5, 'Give it the documented value'],
  version: ['Wrong runtime versions', 6, 'Support that version'],
  dependency: ['Packages that are no longer used', 3, 'Use the package'],
  'source-sync': ['Sources that have changed', 3, 'Bring the source back in line'],
  'gone-route': ['', 0, 'Implement the route'],
  setting: ['', 0, 'Give the setting its documented value'],
  count: ['', 0, 'Bring the files to that count'],
};
const OF_NAMES = ['Names that are no longer in the code', 6, 'Implement it'] as const;

// A false statement misleads a reader however many true ones stand around it. A warning may be wrong, and costs a quarter.
const LEAST_POINTS = { readFirst: 4, other: 0.5 };

/** Newcomers start at a README, and an agent acts on its instructions without asking. */
function isReadFirst(file: string): boolean {
  return isAgentFile(file) || /^readme\./i.test(nameOf(file));
}

export function claimTallies(findings: Finding[], pages: Page[]): Tally[] {
  const isLink = (rule: string): boolean => rule === 'link' || rule === 'anchor';
  const held = pages.flatMap((page) => page.held);
  return [...groupBy(findings, ({ rule }) => rule)].map(([name, own]) => {
    const [summary, harm] = KINDS[name] ?? OF_NAMES;
    const fix = own.every(({ fixable }) => fixable)
      ? `Run: ${ownCommand()} check --fix`
      : 'Correct it, or take it out of the doc.';
    const scoring: Scoring = {
      name,
      summary,
      harm,
      fix,
      area: isLink(name) ? 'links' : 'evidence',
      cap: name === 'link' ? 20 : 10,
    };
    // One broken claim in five is ruin.
    const ruinAt = 4 + held.filter(({ rule }) => isLink(rule) === isLink(name)).length / 5;
    return {
      scoring,
      ruinAt,
      entries: own.map((finding) => {
        const [isError, isRead] = [finding.severity === 'error', isReadFirst(finding.file)];
        const leastPoints = LEAST_POINTS[isRead ? 'readFirst' : 'other'] * (isError ? 1 : 0.25);
        return { finding, weight: isError ? 1 : 0.5, leastPoints, barsTopGrade: isError && isRead };
      }),
    };
  });
}

/** For `--docs-are-truth`: the same findings, as work for the code. */
export function asWorkForCode(tally: Tally, isClaimRule: boolean): Tally {
  const work = KINDS[tally.scoring.name]?.[2] ?? (isClaimRule ? OF_NAMES[2] : undefined);
  if (work === undefined) return tally;
  return {
    ...tally,
    scoring: { ...tally.scoring, fix: `${work}: the code has to do what the docs say.` },
    entries: tally.entries.map(({ finding, ...cost }) => {
      const message = `${work}, as the doc promises (${finding.message})`;
      return { ...cost, finding: { ...finding, message, suggestion: undefined, details: undefined, fixable: false } };
    }),
  };
}
