import { join } from 'node:path';
import type { Policy } from '../../policy/policy';
import type { Finding } from '../../report/finding';
import type { Advice } from '../../rules/rule';
import { perTree, textOf } from '../../snapshot/derived';
import { unlessUnreadable } from '../../snapshot/snapshot';
import { groupBy, mapLimited } from '../../support/collections';
import { decode, isGuessed } from '../../support/encoding';
import { listFolder, statOf } from '../../support/files';
import { nearest } from '../../support/nearest';
import { escapeRegExp, plural, shellQuote } from '../../support/words';
import { standsBeside } from './new-name-nearby';
import { severityOfBreak } from '../verify/claims';
import type { Doubt } from './doubts';
import { isGenerated } from '../docs/generated-docs';
import type { BrokenClaim, CheckContext } from '../check-context';

/** `stagedRoot` is the work tree, when the index is what was checked. */
export async function toFindings(
  brokenClaims: BrokenClaim[],
  policy: Policy,
  stagedRoot?: string,
  onIgnored?: CheckContext['onIgnored'],
): Promise<Finding[]> {
  const isIgnored = (file: string, ...names: (string | undefined)[]): boolean => {
    const entries = policy.docs.ignore?.filter(({ claim, doc = file }) => doc === file && names.includes(claim)) ?? [];
    for (const entry of entries) onIgnored?.(entry);
    return entries.length > 0;
  };
  // A missing file may be named by its path. Any other is only where the claim is looked up, as `package.json` is.
  const missingOf = ({ context, verdict: { about } }: BrokenClaim): string | undefined =>
    about === undefined || context.tree.entry(about) ? undefined : about;
  const inOrder = brokenClaims
    .filter((brokenClaim) => !isIgnored(brokenClaim.context.doc, brokenClaim.claim.text, missingOf(brokenClaim)))
    .sort((a, b) =>
      a.context.doc === b.context.doc ? a.claim.line - b.claim.line : a.context.doc < b.context.doc ? -1 : 1,
    );
  const inGenerated = await mapLimited(
    inOrder,
    64,
    async ({ rule, context }) => !rule.isOptedInto && (await unlessUnreadable(isGenerated(context.tree, context.doc))),
  );
  const groups = groupBy(inOrder.entries(), ([at, { context, verdict }]) =>
    inGenerated[at] ? `in ${context.doc}` : verdict.isShared ? `of ${verdict.message}` : at,
  );
  const findings = await mapLimited([...groups.values()], 64, async (group): Promise<Finding[]> => {
    // What never held in a generated doc is its generator's way of writing.
    const [first, ...more] = group.filter(([at, { lastValid }]) => !inGenerated[at] || lastValid);
    if (!first) return [];
    const finding = await toFinding(first[1], policy, stagedRoot);
    if (!inGenerated[first[0]]) return [finding];
    const advice = `This doc is generated${more.length > 0 ? `, and has ${plural(more.length, 'more stale reference')}` : ''}. Generate it again.`;
    return [{ ...finding, severity: 'warning', details: [advice], fixable: false }];
  });
  // A finding may be placed on a part of its claim.
  return findings.flat().filter(({ file, claim }) => !isIgnored(file, claim));
}

async function toFinding(brokenClaim: BrokenClaim, policy: Policy, stagedRoot?: string): Promise<Finding> {
  const { rule, context, verdict, lastValid } = brokenClaim;
  const advice: Advice =
    (await unlessUnreadable(Promise.resolve(rule.advise?.(brokenClaim.claim, context, verdict, lastValid)))) ?? {};
  const [claim, isDoubtful] = [advice.part ?? brokenClaim.claim, advice.isDoubtful ?? verdict.isDoubtful];
  const severity =
    lastValid && advice.isDoubtful !== undefined ? severityOfBreak({ ...verdict, isDoubtful }) : brokenClaim.severity;
  const suggestion = advice.suggestion ?? (await nearestChoice(brokenClaim));
  const cause = advice.cause ?? (verdict.about === undefined ? undefined : lastValid?.change.describe(verdict.about));
  const details = [
    ...(advice.details ?? []),
    ...(stagedRoot === undefined ? [] : stagingHint(brokenClaim, stagedRoot)),
  ];
  const isCertain =
    advice.isCertain === true && !isDoubtful && suggestion !== undefined && !/\n/.test(claim.text + suggestion);
  const namesBoth = isCertain && standsBeside(await linesOf(context.tree, context.doc), claim, suggestion);
  if (namesBoth) details.push(`${suggestion} stands beside it, so --fix leaves it alone.`);
  const mayBlock =
    severity === 'error' && policy.rules[rule.name] !== 'warning' && !(namesBoth && rule.weight !== 'certain');
  const doubt = mayBlock ? await unlessUnreadable(doubtOf(brokenClaim)) : undefined;
  if (doubt) details.push(doubt.reason);
  return {
    rule: rule.name,
    severity: mayBlock && !doubt ? 'error' : 'warning',
    file: context.doc,
    line: claim.line,
    column: claim.column,
    claim: claim.text,
    message: advice.message ?? verdict.message,
    ...(cause !== undefined && { cause }),
    ...(details.length > 0 && { details }),
    ...(suggestion !== undefined && { suggestion }),
    fixable: isCertain && !namesBoth && !doubt?.forbidsRepair,
  };
}

const linesOf = perTree(async (tree, path) => (await textOf(tree, path))?.split('\n') ?? []);
const encodingOf = perTree(async (tree, path) => decode((await tree.read(path)) ?? Buffer.of()).encoding);

async function doubtOf(brokenClaim: BrokenClaim): Promise<Doubt | undefined> {
  const { rule, claim, context, verdict } = brokenClaim;
  const read = [context.doc, ...(rule.name === 'anchor' && verdict.about !== undefined ? [verdict.about] : [])];
  for (const path of /[^\0-\x7f]|%[89a-f]/i.test(claim.text) ? read : []) {
    const encoding = await encodingOf(context.tree, path);
    if (isGuessed(encoding))
      return {
        reason: `${path} is not UTF-8, and its encoding was taken to be ${encoding}. Save it as UTF-8.`,
        forbidsRepair: true,
      };
  }
  return rule.readsMarkup ? undefined : (await import('./doubts')).doubtAbout(brokenClaim);
}

/** The claim with the missing name replaced by the nearest one. */
async function nearestChoice({ claim, verdict: { choice } }: BrokenClaim): Promise<string | undefined> {
  const name = choice && (await nearest(choice.wanted, choice.offered));
  if (name === undefined || !choice) return undefined;
  const whole = new RegExp(`(?<![\\w-])${escapeRegExp(choice.wanted)}(?![\\w-])`, 'g');
  const at = [...claim.text.matchAll(whole)].at(-1)?.index;
  return at === undefined ? name : claim.text.slice(0, at) + name + claim.text.slice(at + choice.wanted.length);
}

function stagingHint({ verdict: { about }, context, lastValid }: BrokenClaim, root: string): string[] {
  if (about === undefined || context.tree.entry(about)) return [];
  const onDisk = statOf(join(root, about));
  // git leaves empty folders behind.
  if (!onDisk || (onDisk.isDirectory() && (lastValid || listFolder(join(root, about)).length === 0))) return [];
  const isOtherCase = [...context.tree.files.keys()].some((path) => path.toLowerCase() === about.toLowerCase());
  return isOtherCase
    ? []
    : [`It is on the disk but not in the commit: git add ${about.startsWith('-') ? '-- ' : ''}${shellQuote(about)}`];
}
