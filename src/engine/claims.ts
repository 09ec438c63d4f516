import { RULES } from '../rules';
import { type Scene, unknown, type Verdict } from '../rules/rule';
import { type Snapshot, unlessUnreadable } from '../snapshot/snapshot';
import { unique } from '../support/collections';
import type { DocFile } from './doc-selection';
import type { DocFacts } from './extract';
import type { Inspection, Statement } from './inspection';
import { keysOf } from './watch-keys';

export function watchedKeys({ claims }: DocFacts, doc: string): string[] {
  return unique(
    RULES.flatMap((rule) => (claims[rule.name] ?? []).flatMap((claim) => keysOf(rule.watches(claim, doc)))),
  );
}

/** A doc's claims under the rules that are on. `undefined` if the doc cannot be read. */
export async function statementsOf(
  inspection: Inspection,
  tree: Snapshot,
  doc: DocFile,
): Promise<Statement[] | undefined> {
  const facts = await unlessUnreadable(inspection.store.facts(tree, doc.path, doc.entry));
  if (!facts) return undefined;
  const scene = sceneIn(inspection, tree, doc.path);
  return RULES.filter((rule) => inspection.isOn(rule.name) && (doc.standing === 'current' || rule.isPromise)).flatMap(
    (rule) => (facts.claims[rule.name] ?? []).map((claim) => ({ rule, claim, scene })),
  );
}

export function sceneIn(_inspection: Inspection, tree: Snapshot, doc: string): Scene {
  return { tree, doc };
}

export function watchesAny({ rule, claim, scene }: Statement, keys: ReadonlySet<string>): boolean {
  return keys.size > 0 && keysOf(rule.watches(claim, scene.doc)).some((key) => keys.has(key));
}

/** The same for a claim wherever it stands in its doc. */
export function identityOf({ rule, claim }: Statement): string {
  return `${rule.name} ${claim.key ?? claim.text}`;
}

export async function verify({ rule, claim, scene }: Statement): Promise<Verdict> {
  return (await unlessUnreadable(rule.verify(claim, scene))) ?? unknown();
}

/** Whether a claim held better before than it does now. */
export function hasWorsened(before: Verdict, now: Verdict): boolean {
  if (now.state !== 'broken') return false;
  return before.state === 'holds' || (before.state === 'broken' && before.holdsLoosely === true && !now.holdsLoosely);
}
