// A check of a whole tree, with no change to answer for it.
import { RULES } from '../rules';
import type { Broken, Past } from '../rules/rule';
import type { Snapshot } from '../snapshot/snapshot';
import { mapLimited } from '../support/collections';
import { breachesAmong, hasWorsenedIn, identityOf, isAbout, severityOfBreak, statementsOf, watchesAny } from './claims';
import type { DocFile } from './doc-selection';
import type { History } from './history';
import type { Breach, Inspection, Outcome, Statement } from './inspection';
import { sceneIn } from './scene';

export async function survey(
  inspection: Inspection,
  tree: Snapshot,
  docs: DocFile[],
  history?: History,
): Promise<Outcome> {
  const { focus } = inspection;
  const candidates = docs.filter(({ path }) => !focus || focus.keys.size > 0 || focus.hasDoc(path));
  // git reads the history while the docs are parsed.
  const readsNames = RULES.some((rule) => rule.isUndoneBy && inspection.isOn(rule.name));
  history?.prepare(readsNames);

  let docCount = 0;
  const all = await mapLimited(candidates, 64, async (doc) => {
    const isNamed = !focus || focus.hasDoc(doc.path);
    const own = (await statementsOf(inspection, tree, doc)) ?? [];
    const statements = isNamed
      ? own
      : own.filter((statement) => watchesAny(statement, focus.keys) || statement.rule.isUndoneBy !== undefined);
    if (isNamed || statements.some(({ rule }) => !rule.isUndoneBy)) docCount++;
    return statements;
  });
  const removed = (readsNames ? await history?.removedNames() : undefined) ?? new Set();
  const statements = all.flat().filter((statement) => !statement.rule.isUndoneBy || watchesAny(statement, removed));
  const breaches = await breachesAmong(
    statements,
    (statement, verdict) => judge(inspection, statement, verdict, history),
    inspection.onHeld,
  );
  const isWanted = ({ rule, scene, past }: Breach): boolean =>
    !focus || focus.hasDoc(scene.doc) || !rule.isUndoneBy || (past !== undefined && isAbout(focus, past.change));
  return { breaches: breaches.filter(isWanted), docs: docCount, claims: statements.length, preexisting: 0 };
}

async function judge(
  inspection: Inspection,
  statement: Statement,
  verdict: Broken,
  history?: History,
): Promise<Pick<Breach, 'severity' | 'past'> | undefined> {
  const weight = verdict.weight ?? statement.rule.weight;
  if (weight === 'notice') return { severity: 'warning' };
  const past = history && (await lastHeld(inspection, statement, verdict, history, weight !== 'certain'));
  if (weight === 'certain' || past) return { severity: severityOfBreak(verdict), past };
  const committed = weight === 'guess' ? await history?.committed(statement.scene.doc) : undefined;
  const isNew = committed && !(await isMadeIn(inspection, committed.tree, committed.doc, statement));
  return isNew ? { severity: 'warning' } : undefined;
}

async function isMadeIn(inspection: Inspection, tree: Snapshot, path: string, statement: Statement): Promise<boolean> {
  const entry = tree.files.get(path);
  const statements = entry && (await statementsOf(inspection, tree, { path, entry, standing: 'current' }));
  return (
    statements?.some((other) => other.rule === statement.rule && identityOf(other) === identityOf(statement)) ?? false
  );
}

/** The newest change before which the claim held. With `mustBeWritten`, the doc also has to have made it then. */
export async function lastHeld(
  inspection: Inspection,
  statement: Statement,
  verdict: Broken,
  history: History,
  mustBeWritten: boolean,
): Promise<Past | undefined> {
  const { rule, claim, scene } = statement;
  const watch = verdict.trail ?? rule.watches(claim, scene.doc);
  const reach = verdict.needsChange || verdict.isDoubtful ? 'uncommitted' : mustBeWritten ? 'life-of-doc' : 'all';
  for await (const { change, doc, whereNow } of history.suspects(watch, scene.doc, reach)) {
    const then = sceneIn(inspection, change.before, doc);
    if (!(await hasWorsenedIn(change, { rule, claim, scene: then }, verdict))) continue;
    // Written after the fact, it tells of the past or of something else.
    if (mustBeWritten && !(await isMadeIn(inspection, change.before, doc, statement))) return undefined;
    return { ...then, change, whereNow };
  }
  return undefined;
}
