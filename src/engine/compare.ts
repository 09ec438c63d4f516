// A change answers for what it breaks, and for nothing else.
import type { Broken, Past, Verdict } from '../rules/rule';
import type { Change } from '../snapshot/change';
import type { Snapshot } from '../snapshot/snapshot';
import { groupBy, mapLimited, once, remember } from '../support/collections';
import type { Affected } from './affected';
import {
  breachesAmong,
  hasWorsenedIn,
  identityOf,
  isAbout,
  isUndone,
  isWorthVerifying,
  severityOfBreak,
  statementsOf,
  verify,
  watchesAny,
} from './claims';
import type { Inspection, Outcome, Statement } from './inspection';

/** `earlier`: it was not true before the change either. `quiet`: too weak a guess to mention. */
type Blame = { severity: 'error' | 'warning'; past?: Past } | 'earlier' | 'quiet';

/** `changes` lead to `tree` from each parent; `affected` is for the first. `skipsUnchanged` leaves out the claims that can only add to the counts. */
export async function compare(
  inspection: Inspection,
  tree: Snapshot,
  changes: Change[],
  affected: Affected,
  skipsUnchanged = false,
): Promise<Outcome> {
  const parents = changes.map((change) => new Parent(inspection, change));
  const { focus } = inspection;
  const isChanged = (doc: string): boolean => changes[0]?.to(doc) !== undefined;
  const isTouched = (statement: Statement): boolean =>
    isChanged(statement.scene.doc) || watchesAny(statement, affected.keys);
  const isDue = async (statement: Statement): Promise<boolean> => {
    const { rule, scene } = statement;
    const isUnnamed = focus && !focus.hasDoc(scene.doc);
    const mayBeSkipped =
      skipsUnchanged && !rule.isUndoneBy && !rule.isPromise && !affected.isEverything && isChanged(scene.doc);
    if (mayBeSkipped && !watchesAny(statement, affected.keys) && (await parents[0]?.hasUnchanged(statement)))
      return false;
    if (!rule.isUndoneBy)
      return (affected.isEverything || isTouched(statement)) && (!isUnnamed || watchesAny(statement, focus.keys));
    for (const change of watchesAny(statement, affected.keys) ? changes : [])
      if (await isUndone(statement, change)) return !isUnnamed || isAbout(focus, change);
    if (isUnnamed || !rule.isWorthVerifying || !isChanged(scene.doc)) return false;
    for (const parent of parents) if (await parent.has(statement)) return false;
    return isWorthVerifying(statement, true);
  };

  let [docs, preexisting] = [0, 0];
  const byDoc = await mapLimited(affected.docs, 64, async (doc) => {
    const due: Statement[] = [];
    for (const statement of (await statementsOf(inspection, tree, doc)) ?? [])
      if (await isDue(statement)) due.push(statement);
    if (due.length > 0 || (isChanged(doc.path) && (!focus || focus.hasDoc(doc.path)))) docs++;
    return due;
  });
  const statements = byDoc.flat();
  const breaches = await breachesAmong(statements, async (statement, verdict) => {
    const blame = worstOf(await Promise.all(parents.map((parent) => parent.blame(statement, verdict))));
    if (typeof blame === 'object') return blame;
    const weight = verdict.weight ?? statement.rule.weight;
    // A merge answers for nothing that a parent had broken, promises included.
    const failsClosed = statement.rule.isPromise && parents.length === 1 && isTouched(statement);
    if (failsClosed) return { severity: severityOfNew(weight) ?? 'warning' };
    if (blame === 'earlier' && weight !== 'hunch') preexisting++;
    return undefined;
  });
  return { breaches, docs, claims: statements.length, preexisting };
}

function severityOfNew(weight: Broken['weight']): 'error' | 'warning' | undefined {
  return weight === 'certain' ? 'error' : weight === 'hunch' ? undefined : 'warning';
}

function kinOf(statement: Statement): string {
  return statement.claim.kin === undefined ? identityOf(statement) : `${statement.rule.name} ${statement.claim.kin}`;
}

function worstOf(blames: Blame[]): Blame {
  if (blames.includes('earlier')) return 'earlier';
  const held = blames.find((blame) => typeof blame === 'object' && blame.past);
  return held ?? blames[0] ?? 'quiet';
}

/** The claims as they stood before one change. */
class Parent {
  private readonly docs = new Map<string, Promise<Map<string, Statement> | undefined>>();

  constructor(
    private readonly inspection: Inspection,
    private readonly change: Change,
  ) {}

  /** Whether its doc made the claim before the change. */
  async has(statement: Statement): Promise<boolean> {
    const { doc } = statement.scene;
    return (await this.claimsOf(this.change.to(doc)?.oldPath ?? doc))?.has(identityOf(statement)) ?? true;
  }

  /** Whether the doc stood at the same path, and made the very same claim. */
  async hasUnchanged(statement: Statement): Promise<boolean> {
    const { doc } = statement.scene;
    const earlier =
      this.change.to(doc)?.oldPath === doc ? (await this.claimsOf(doc))?.get(identityOf(statement)) : undefined;
    const contentOf = ({ claim }: Statement): string => JSON.stringify({ ...claim, line: 0, column: 0 });
    return earlier !== undefined && contentOf(earlier) === contentOf(statement);
  }

  async blame(statement: Statement, verdict: Broken): Promise<Blame> {
    const weight = verdict.weight ?? statement.rule.weight;
    const { doc } = statement.scene;
    const earlierDoc = await this.claimsOf(this.change.to(doc)?.oldPath ?? doc);
    if (!earlierDoc) return 'quiet';

    const earlier = earlierDoc.get(identityOf(statement));
    if (earlier) {
      const { change } = this;
      if (!(await hasWorsenedIn(change, earlier, verdict))) return 'earlier';
      const whereNow = (path: string): Promise<string | undefined> =>
        Promise.resolve([path, change.renamed(path)].find((name) => name !== undefined && change.after.entry(name)));
      return { severity: severityOfBreak(verdict), past: { ...earlier.scene, change, whereNow } };
    }
    const severity = severityOfNew(weight);
    if (severity === undefined) return 'quiet';
    return (await this.wasBrokenElsewhere(statement)) ? 'earlier' : { severity };
  }

  /** Text that is reworded, that moves between docs, or whose doc is not seen as renamed, brings its old faults along. */
  private async wasBrokenElsewhere(statement: Statement): Promise<boolean> {
    const verdicts: Verdict[] = [];
    for (const twin of (await this.lostClaims()).get(kinOf(statement)) ?? []) verdicts.push(await verify(twin));
    return verdicts.length > 0 && verdicts.every(({ state }) => state === 'broken');
  }

  /** The claims that the changed docs no longer make, by their kin. */
  private readonly lostClaims = once(async () => {
    const docs = this.change.files.filter(({ oldPath, before }) => this.inspection.select(oldPath, before));
    const lost = await mapLimited(docs, 64, async ({ oldPath, path, after }) => {
      const successor = this.inspection.select(path, after);
      const remaining = new Set(
        (successor && (await statementsOf(this.inspection, this.change.after, successor)))?.map(identityOf),
      );
      return [...((await this.claimsOf(oldPath)) ?? [])].flatMap(([identity, twin]) =>
        remaining.has(identity) ? [] : twin,
      );
    });
    return groupBy(lost.flat(), kinOf);
  });

  /** `undefined` if the doc was there but cannot be read. */
  private claimsOf(path: string): Promise<Map<string, Statement> | undefined> {
    return remember(this.docs, path, async () => {
      const entry = this.change.before.files.get(path);
      if (entry?.kind !== 'file') return new Map();
      // What it claimed counts, also if it was no checked doc under its old name.
      const statements = await statementsOf(this.inspection, this.change.before, { path, entry, standing: 'current' });
      return statements && new Map(statements.map((statement) => [identityOf(statement), statement]));
    });
  }
}
