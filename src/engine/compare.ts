// A change answers for what it breaks, and for nothing else.
import type { Broken, Past, Verdict } from '../rules/rule';
import type { Change } from '../snapshot/change';
import type { Snapshot } from '../snapshot/snapshot';
import { isDefined, mapLimited, once, remember } from '../support/collections';
import type { Affected } from './affected';
import { hasWorsened, identityOf, statementsOf, verify, watchesAny } from './claims';
import type { Inspection, Outcome, Statement } from './inspection';

/** `earlier`: it was not true before the change either. `quiet`: too weak a guess to mention. */
type Blame = { severity: 'error' | 'warning'; past?: Past } | 'earlier' | 'quiet';

/** `changes` lead to `tree` from each parent; `affected` is for the first. */
export async function compare(
  inspection: Inspection,
  tree: Snapshot,
  changes: Change[],
  affected: Affected,
): Promise<Outcome> {
  const outcome: Outcome = { breaches: [], docs: 0, claims: 0, preexisting: 0 };
  const parents = changes.map((change) => new Parent(inspection, change));
  const { focus } = inspection;

  await mapLimited(affected.docs, 64, async (doc) => {
    const isChanged = changes[0]?.to(doc.path) !== undefined;
    const isTouched = (statement: Statement): boolean => isChanged || watchesAny(statement, affected.keys);
    const statements = ((await statementsOf(inspection, tree, doc)) ?? [])
      .filter((statement) => affected.isEverything || isTouched(statement))
      .filter((statement) => !focus || focus.hasDoc(doc.path) || watchesAny(statement, focus.keys));
    if (statements.length > 0 || (isChanged && (!focus || focus.hasDoc(doc.path)))) outcome.docs++;
    outcome.claims += statements.length;

    await Promise.all(
      statements.map(async (statement) => {
        const verdict = await verify(statement);
        if (verdict.state !== 'broken') return;
        const blame = worstOf(await Promise.all(parents.map((parent) => parent.blame(statement, verdict))));
        // A merge answers for nothing that a parent had broken, promises included.
        const failsClosed = statement.rule.isPromise && parents.length === 1 && isTouched(statement);
        const weight = verdict.weight ?? statement.rule.weight;
        if (typeof blame === 'object') outcome.breaches.push({ ...statement, verdict, ...blame });
        else if (failsClosed)
          outcome.breaches.push({ ...statement, verdict, severity: severityOfNew(weight) ?? 'warning' });
        else if (blame === 'earlier' && weight !== 'hunch') outcome.preexisting++;
      }),
    );
  });
  return outcome;
}

function severityOfNew(weight: Broken['weight']): 'error' | 'warning' | undefined {
  return weight === 'certain' ? 'error' : weight === 'hunch' ? undefined : 'warning';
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

  async blame(statement: Statement, verdict: Broken): Promise<Blame> {
    const weight = verdict.weight ?? statement.rule.weight;
    const { doc } = statement.scene;
    const earlierDoc = await this.claimsOf(this.change.to(doc)?.oldPath ?? doc);
    if (!earlierDoc) return 'quiet';

    const earlier = earlierDoc.get(identityOf(statement));
    if (earlier) {
      if (!hasWorsened(await verify(earlier), verdict)) return 'earlier';
      return { severity: weight === 'notice' ? 'warning' : 'error', past: { ...earlier.scene, change: this.change } };
    }
    const severity = severityOfNew(weight);
    if (severity === undefined) return 'quiet';
    return (await this.wasBrokenElsewhere(statement)) ? 'earlier' : { severity };
  }

  /** Text that moves between docs, or a doc too much rewritten to count as renamed, brings its old faults along. */
  private async wasBrokenElsewhere(statement: Statement): Promise<boolean> {
    const twins = (await this.changedDocs()).map((claims) => claims.get(identityOf(statement))).filter(isDefined);
    const verdicts: Verdict[] = [];
    for (const twin of twins) {
      const successor = this.change.from(twin.scene.doc);
      const doc = successor && this.inspection.select(successor.path, successor.after);
      const remaining = doc && (await statementsOf(this.inspection, statement.scene.tree, doc));
      if (!remaining?.some((other) => identityOf(other) === identityOf(statement))) verdicts.push(await verify(twin));
    }
    return verdicts.length > 0 && verdicts.every(({ state }) => state === 'broken');
  }

  private readonly changedDocs = once(async () => {
    const docs = this.change.files.filter(({ oldPath, before }) => this.inspection.select(oldPath, before));
    return (await mapLimited(docs, 64, ({ oldPath }) => this.claimsOf(oldPath))).filter(isDefined);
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
