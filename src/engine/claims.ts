import { RULES } from '../rules';
import { type Broken, type Rule, unknown, type Verdict } from '../rules/rule';
import type { Change } from '../snapshot/change';
import { type Snapshot, unlessUnreadable } from '../snapshot/snapshot';
import { isDefined, mapLimited, unique } from '../support/collections';
import type { DocFile } from './doc-selection';
import type { DocFacts } from './extract';
import type { Breach, Focus, Inspection, Statement } from './inspection';
import { sceneIn } from './scene';
import { commandKey, keysOf } from './watch-keys';

export function watchedKeys({ claims, commands = [] }: Omit<DocFacts, 'outline'>, doc: string): string[] {
  return unique([
    ...RULES.flatMap((rule) => (claims[rule.name] ?? []).flatMap((claim) => keysOf(rule.watches(claim, doc)))),
    ...commands.map(({ needsProgram = '' }) => commandKey(needsProgram)),
  ]);
}

/** A doc's claims under the rules that are on. `undefined` if the doc cannot be read. */
export async function statementsOf(
  inspection: Inspection,
  tree: Snapshot,
  doc: DocFile,
): Promise<Statement[] | undefined> {
  const facts = await unlessUnreadable(inspection.store.claimsOf(tree, doc));
  if (!facts || facts.refusal !== undefined) return undefined;
  const scene = sceneIn(inspection, tree, doc.path);
  return RULES.filter((rule) => inspection.isOn(rule.name) && countsIn(doc, rule)).flatMap((rule) =>
    (facts.claims[rule.name] ?? []).map((claim) => ({ rule, claim, scene })),
  );
}

function countsIn({ standing }: DocFile, { name, isPromise }: Rule): boolean {
  if (standing === 'links-only' && (name === 'link' || name === 'anchor')) return true;
  return standing === 'current' || standing === 'settings' || isPromise === true;
}

export function watchesAny({ rule, claim, scene }: Statement, keys: ReadonlySet<string>): boolean {
  return keys.size > 0 && keysOf(rule.watches(claim, scene.doc)).some((key) => keys.has(key));
}

/** Whether a change touches a file that the user named. */
export function isAbout(focus: Focus, change: Change): boolean {
  return change.files.some(
    ({ path, oldPath }) => focus.keys.size > 0 && [path, oldPath].some((name) => focus.hasDoc(name)),
  );
}

/** The same for a claim wherever it stands in its doc. */
export function identityOf({ rule, claim }: Statement): string {
  return `${rule.name} ${claim.key ?? claim.text}`;
}

export async function verify({ rule, claim, scene }: Statement): Promise<Verdict> {
  return (await unlessUnreadable(rule.verify(claim, scene))) ?? unknown();
}

/** Verifies claims, and asks `judge` about the broken ones. Many run at once, so that they share their searches. */
export async function breachesAmong(
  statements: Statement[],
  judge: (statement: Statement, verdict: Broken) => Promise<Pick<Breach, 'severity' | 'past'> | undefined>,
  onHeld?: Inspection['onHeld'],
): Promise<Breach[]> {
  const failed: [Statement, Broken][] = [];
  await mapLimited(statements, 2048, async (statement) => {
    const verdict = await verify(statement);
    if (verdict.state === 'broken') failed.push([statement, verdict]);
    else if (verdict.state === 'holds') onHeld?.(statement, verdict.target);
  });
  const breaches = await mapLimited(failed, 2048, async ([statement, verdict]) => {
    const judgement = await judge(statement, verdict);
    return judgement && { ...statement, verdict, ...judgement };
  });
  return breaches.filter(isDefined);
}

export async function isUndone({ rule, claim, scene }: Statement, change: Change): Promise<boolean> {
  return (await unlessUnreadable(Promise.resolve(rule.isUndoneBy?.(claim, change, scene.doc)))) ?? false;
}

export async function isWorthVerifying({ rule, claim, scene }: Statement, isNew: boolean): Promise<boolean> {
  return (await unlessUnreadable(Promise.resolve(rule.isWorthVerifying?.(claim, scene, isNew)))) ?? false;
}

/** Whether a claim, as it stood before a change, held better than it does now. */
export async function hasWorsenedIn(change: Change, earlier: Statement, now: Broken): Promise<boolean> {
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
