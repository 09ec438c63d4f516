import { RULES } from '../../rules';
import { type Broken, unknown, type Verdict } from '../../project/claim';
import type { Rule } from '../../rules/rule';
import type { Change } from '../../snapshot/change';
import { type Snapshot, unlessUnreadable } from '../../snapshot/snapshot';
import { isDefined, mapLimited, unique } from '../../support/collections';
import type { DocFile } from '../docs/doc-selection';
import type { DocFacts } from '../docs/extract';
import type { BrokenClaim, Focus, CheckContext, LocatedClaim } from '../check-context';
import { ruleContextIn } from './rule-context';
import { commandKey, keysOf } from '../affected/watch-keys';

export function watchedKeys({ claims, commands = [] }: Omit<DocFacts, 'outline'>, doc: string): string[] {
  return unique([
    ...RULES.flatMap((rule) => (claims[rule.name] ?? []).flatMap((claim) => keysOf(rule.watches(claim, doc)))),
    ...commands.map(({ needsProgram = '' }) => commandKey(needsProgram)),
  ]);
}

/** A doc's claims under the rules that are on. `undefined` if the doc cannot be read. */
export async function claimsMadeIn(
  checkContext: CheckContext,
  tree: Snapshot,
  doc: DocFile,
): Promise<LocatedClaim[] | undefined> {
  const facts = await unlessUnreadable(checkContext.store.claimsOf(tree, doc));
  if (!facts || facts.refusal !== undefined) return undefined;
  const context = ruleContextIn(checkContext, tree, doc.path);
  return RULES.filter((rule) => checkContext.isOn(rule.name) && countsIn(doc, rule)).flatMap((rule) =>
    (facts.claims[rule.name] ?? []).map((claim) => ({ rule, claim, context })),
  );
}

function countsIn({ docKind }: DocFile, { name, isOptedInto }: Rule): boolean {
  if (docKind === 'links-only' && (name === 'link' || name === 'anchor')) return true;
  return docKind === 'current' || docKind === 'settings' || isOptedInto === true;
}

export function watchesAny({ rule, claim, context }: LocatedClaim, keys: ReadonlySet<string>): boolean {
  return keys.size > 0 && keysOf(rule.watches(claim, context.doc)).some((key) => keys.has(key));
}

/** Whether a change touches a file that the user named. */
export function isAbout(focus: Focus, change: Change): boolean {
  return change.files.some(
    ({ path, oldPath }) => focus.keys.size > 0 && [path, oldPath].some((name) => focus.hasDoc(name)),
  );
}

/** The same for a claim wherever it stands in its doc. */
export function identityOf({ rule, claim }: LocatedClaim): string {
  return `${rule.name} ${claim.key ?? claim.text}`;
}

export async function verify({ rule, claim, context }: LocatedClaim): Promise<Verdict> {
  return (await unlessUnreadable(rule.verify(claim, context))) ?? unknown();
}

/** Verifies claims, and asks `judge` about the broken ones. Many run at once, so that they share their searches. */
export async function brokenAmong(
  locatedClaims: LocatedClaim[],
  judge: (located: LocatedClaim, verdict: Broken) => Promise<Pick<BrokenClaim, 'severity' | 'lastValid'> | undefined>,
  onHeld?: CheckContext['onHeld'],
): Promise<BrokenClaim[]> {
  const failed: [LocatedClaim, Broken][] = [];
  await mapLimited(locatedClaims, 2048, async (located) => {
    const verdict = await verify(located);
    if (verdict.state === 'broken') failed.push([located, verdict]);
    else if (verdict.state === 'holds') onHeld?.(located, verdict.target);
  });
  const brokenClaims = await mapLimited(failed, 2048, async ([located, verdict]) => {
    const judgement = await judge(located, verdict);
    return judgement && { ...located, verdict, ...judgement };
  });
  return brokenClaims.filter(isDefined);
}

export async function isUndone({ rule, claim, context }: LocatedClaim, change: Change): Promise<boolean> {
  return (await unlessUnreadable(Promise.resolve(rule.isUndoneBy?.(claim, change, context.doc)))) ?? false;
}

export async function isWorthVerifying({ rule, claim, context }: LocatedClaim, isNew: boolean): Promise<boolean> {
  return (await unlessUnreadable(Promise.resolve(rule.isWorthVerifying?.(claim, context, isNew)))) ?? false;
}

/** Whether a claim, as it stood before a change, held better than it does now. */
export async function hasWorsenedIn(change: Change, earlier: LocatedClaim, now: Broken): Promise<boolean> {
  if (earlier.rule.isUndoneBy) return isUndone(earlier, change);
  // A manifest that comes nearer to the doc takes nothing away.
  if (now.holdsLoosely && now.about !== undefined && !change.before.entry(now.about) && change.to(now.about))
    return false;
  const before = await verify(earlier);
  return before.state === 'holds' || (before.state === 'broken' && before.holdsLoosely === true && !now.holdsLoosely);
}

/** For a claim that is certainly broken, or that held before. */
export function severityOfBreak({ weight, isDoubtful }: Broken): 'error' | 'warning' {
  return weight === 'notice' || isDoubtful ? 'warning' : 'error';
}
