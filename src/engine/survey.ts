// A check of a whole tree, with no change to answer for it.
import type { Broken, Past } from '../rules/rule';
import type { Snapshot } from '../snapshot/snapshot';
import { mapLimited } from '../support/collections';
import { hasWorsened, identityOf, sceneIn, statementsOf, verify, watchesAny } from './claims';
import type { DocFile } from './doc-selection';
import type { History } from './history';
import type { Breach, Inspection, Outcome, Statement } from './inspection';

export async function survey(
  inspection: Inspection,
  tree: Snapshot,
  docs: DocFile[],
  history?: History,
): Promise<Outcome> {
  const outcome: Outcome = { breaches: [], docs: 0, claims: 0, preexisting: 0 };
  const { focus } = inspection;
  const candidates = docs.filter(({ path }) => !focus || focus.keys.size > 0 || focus.hasDoc(path));

  await mapLimited(candidates, 64, async (doc) => {
    const isNamed = !focus || focus.hasDoc(doc.path);
    const all = (await statementsOf(inspection, tree, doc)) ?? [];
    const statements = isNamed ? all : all.filter((statement) => watchesAny(statement, focus.keys));
    if (isNamed || statements.length > 0) outcome.docs++;
    outcome.claims += statements.length;

    await Promise.all(
      statements.map(async (statement) => {
        const verdict = await verify(statement);
        if (verdict.state !== 'broken') return;
        const breach = await judge(inspection, statement, verdict, history);
        if (breach) outcome.breaches.push({ ...statement, verdict, ...breach });
      }),
    );
  });
  return outcome;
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
  if (weight === 'certain' || past) return { severity: 'error', past };
  const committed = weight === 'guess' ? await history?.committed() : undefined;
  const isNew = committed && !(await isMadeIn(inspection, committed, statement.scene.doc, statement));
  return isNew ? { severity: 'warning' } : undefined;
}

async function isMadeIn(inspection: Inspection, tree: Snapshot, path: string, statement: Statement): Promise<boolean> {
  const entry = tree.files.get(path);
  const statements = entry && (await statementsOf(inspection, tree, { path, entry, standing: 'current' }));
  return statements?.some((other) => identityOf(other) === identityOf(statement)) ?? false;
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
  const watch = rule.watches(claim, scene.doc);
  for await (const change of history.suspects(watch)) {
    const doc = change.to(scene.doc)?.oldPath ?? scene.doc;
    const then = sceneIn(inspection, change.before, doc);
    if (!hasWorsened(await verify({ rule, claim, scene: then }), verdict)) continue;
    // Written after the fact, it tells of the past or of something else.
    if (mustBeWritten && !(await isMadeIn(inspection, change.before, doc, statement))) return undefined;
    return { ...then, change };
  }
  return undefined;
}
