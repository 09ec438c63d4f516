// A check of a whole tree, with no change to answer for it.
import { RULES } from '../rules';
import type { Broken, Past } from '../rules/rule';
import { perTree } from '../snapshot/derived';
import type { Snapshot } from '../snapshot/snapshot';
import { mapLimited, remember } from '../support/collections';
import {
  breachesAmong,
  hasWorsenedIn,
  identityOf,
  isAbout,
  isWorthVerifying,
  severityOfBreak,
  statementsOf,
  verify,
  watchesAny,
} from './claims';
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

  let [docCount, read] = [0, 0];
  const all = await mapLimited(candidates, 64, async (doc) => {
    const isNamed = !focus || focus.hasDoc(doc.path);
    const own = (await statementsOf(inspection, tree, doc)) ?? [];
    inspection.onProgress?.(`Reading docs: ${++read} of ${candidates.length}`);
    const statements = isNamed
      ? own
      : own.filter((statement) => watchesAny(statement, focus.keys) || statement.rule.isUndoneBy !== undefined);
    if (isNamed || statements.some(({ rule }) => !rule.isUndoneBy)) docCount++;
    return statements;
  });
  inspection.onProgress?.('Reading the history');
  const removed = (readsNames ? await history?.removedNames() : undefined) ?? new Set();
  const statements: Statement[] = [];
  const due: Statement[] = [];
  await mapLimited(all.flat(), 64, async (statement) => {
    const isPlain =
      !statement.rule.isUndoneBy ||
      (statement.rule.isWorthVerifying &&
        (await isWorthVerifying(statement, await isNew(inspection, statement, history))));
    if (!isPlain && !watchesAny(statement, removed)) return;
    statements.push(statement);
    // To verify a name may take every file, and is pointless if no change could answer for it.
    const isFruitless = !isPlain && !inspection.onHeld && (await history?.isFruitless(searchFor(statement, {}, true)));
    if (!isFruitless) due.push(statement);
  });
  inspection.onProgress?.(`Checking ${due.length} claims against the code`);
  let [asked, traced] = [0, 0];
  const judgeInTurn = (statement: Statement, verdict: Broken): ReturnType<typeof judge> => {
    asked++;
    return judge(inspection, statement, verdict, history).finally(() =>
      inspection.onProgress?.(`Looking up in the history when claims last held: ${++traced} of ${asked}`),
    );
  };
  // Most names that the code lacks never were its own, and history shows that sooner than a search of every file.
  const looks = new Map(
    due.map((each): [Statement, Statement] => [{ ...each, scene: { ...each.scene, isFirstLook: true } }, each]),
  );
  const suspects = new Set<Statement | undefined>();
  if (!inspection.onHeld)
    await breachesAmong([...looks.keys()], async (look, verdict) => {
      if (await judgeInTurn(look, verdict)) suspects.add(looks.get(look));
      return undefined;
    });
  const breaches = await breachesAmong(
    due.filter((each) => inspection.onHeld !== undefined || suspects.has(each)),
    judgeInTurn,
    inspection.onHeld,
  );
  await history?.save();
  inspection.onSurveyed?.(statements, breaches);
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
  const isReported = weight === 'probable' || (weight === 'guess' && (await isNew(inspection, statement, history)));
  return isReported ? { severity: 'warning' } : undefined;
}

/** Whether it was written since the last commit. */
async function isNew(inspection: Inspection, statement: Statement, history?: History): Promise<boolean> {
  const committed = (await history?.isEdited(statement.scene.doc))
    ? await history?.committed(statement.scene.doc)
    : undefined;
  return committed !== undefined && !(await isMadeIn(inspection, committed.tree, committed.doc, statement));
}

const identitiesIn = perTree(() => new Map<string, Promise<Set<string>>>());

async function isMadeIn(inspection: Inspection, tree: Snapshot, path: string, statement: Statement): Promise<boolean> {
  const identities = await remember(identitiesIn(tree), path, async () => {
    const entry = tree.files.get(path);
    return new Set(
      (entry && (await statementsOf(inspection, tree, { path, entry, standing: 'current' })))?.map(identityOf),
    );
  });
  return identities.has(identityOf(statement));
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
    if (!mustBeWritten || (await isMadeIn(inspection, change.before, doc, statement))) return 'found';
    // Written after the fact, it tells of the past or of something else, unless that was on a branch where it still held.
    for (const tree of await history.mergedSince(statement.scene.doc, change.beforeCommit)) {
      const there = { rule, claim, scene: sceneIn(inspection, tree, statement.scene.doc) };
      if ((await isMadeIn(inspection, tree, there.scene.doc, statement)) && (await verify(there)).state === 'holds')
        return 'found';
    }
    return 'stop';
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
    word: mustBeWritten ? (claim.text.match(/\w+/g) ?? []).sort((a, b) => b.length - a.length)[0] : undefined,
    question: JSON.stringify([rule.name, { ...claim, line: 0, column: 0 }, verdict.holdsLoosely && [verdict.about]]),
  };
}
