// A check of a whole tree, with no change to answer for it.
import { RULES } from '../rules';
import type { Broken, Past } from '../rules/rule';
import type { Snapshot } from '../snapshot/snapshot';
import { mapLimited } from '../support/collections';
import { breachesAmong, hasWorsenedIn, identityOf, isAbout, severityOfBreak, statementsOf, watchesAny } from './claims';
import type { DocFile } from './doc-selection';
import type { History, Search } from './history';
import type { Breach, Inspection, Outcome, Statement } from './inspection';
import { sceneIn } from './scene';

const MANY_DOCS = 40;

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
  history?.prepare(readsNames, candidates.length >= MANY_DOCS);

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
  // To verify a name may take every file, and is pointless if no change could answer for it.
  const due: Statement[] = [];
  for (const statement of statements) {
    const isMoot =
      statement.rule.isUndoneBy && !inspection.onHeld && (await history?.isFruitless(searchFor(statement, {}, true)));
    if (!isMoot) due.push(statement);
  }
  const breaches = await breachesAmong(
    due,
    (statement, verdict) => judge(inspection, statement, verdict, history),
    inspection.onHeld,
  );
  await history?.save();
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
  const { rule, claim } = statement;
  const found = await history.search(searchFor(statement, verdict, mustBeWritten), async ({ change, doc }) => {
    if (!(await hasWorsenedIn(change, { rule, claim, scene: sceneIn(inspection, change.before, doc) }, verdict)))
      return undefined;
    // Written after the fact, it tells of the past or of something else.
    return !mustBeWritten || (await isMadeIn(inspection, change.before, doc, statement)) ? 'found' : 'stop';
  });
  return found && { ...sceneIn(inspection, found.change.before, found.doc), ...found };
}

function searchFor(
  { rule, claim, scene: { doc } }: Statement,
  verdict: Partial<Broken>,
  mustBeWritten: boolean,
): Search {
  return {
    watch: verdict.trail ?? rule.watches(claim, doc),
    doc,
    reach: verdict.needsChange || verdict.isDoubtful ? 'uncommitted' : mustBeWritten ? 'life-of-doc' : 'all',
    question: JSON.stringify([rule.name, { ...claim, line: 0, column: 0 }, verdict.holdsLoosely && [verdict.about]]),
  };
}
