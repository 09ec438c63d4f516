import type { FileChange } from '../git/diff';
import { resolveCommit } from '../git/refs';
import { removalsIn } from '../rules/names/removals';
import type { Past, Watch } from '../rules/rule';
import type { Change } from '../snapshot/change';
import type { GitTrees } from '../snapshot/git-trees';
import { EMPTY_SNAPSHOT } from '../snapshot/listed';
import type { Snapshot } from '../snapshot/snapshot';
import { once, remember, unique } from '../support/collections';
import { wordKeys } from './affected';
import { changeLog, removalLog } from './history-logs';
import { keysOf, keysTouchedBy } from './watch-keys';

const MOST_SUSPECTS = 25;
/** Steps count back in time: what is uncommitted, then the tip as 0. */
const UNCOMMITTED = -1;

/** A change that may have broken a claim, and the name that the claim's doc had before it. */
export type Suspect = Pick<Past, 'change' | 'doc' | 'whereNow'>;

/** How far back to look. */
export type Reach = 'uncommitted' | 'life-of-doc' | 'all';

/** The past of a tree, for telling when a broken claim last held. Follows first parents. */
export class History {
  private readonly diffs = new Map<number, Promise<readonly FileChange[]>>();
  private readonly changes = new Map<number, Promise<Change | undefined>>();

  /** Without `commit`, `tree` is the work tree. */
  constructor(
    private readonly trees: GitTrees,
    private readonly tree: Snapshot,
    private readonly cacheFolder: string | undefined,
    private readonly commit?: string,
  ) {}

  /** Starts git on the log. A failure comes up again where the log is needed. */
  prepare(withNames: boolean): void {
    Promise.all([this.log(), withNames && this.removals()]).catch(() => undefined);
  }

  /** The changes that touched what a claim watches or moved its doc, newest first. */
  async *suspects(watch: Watch, doc: string, reach: Reach): AsyncGenerator<Suspect> {
    const keys = keysOf(watch);
    if (keys.length === 0) return;
    const indexes = [(await this.index()).touching, ...(watch.words?.length ? [await this.removals()] : [])];
    const { moves, birth } = await this.lifeOf(doc, reach === 'uncommitted' ? 0 : Infinity);
    const steps = unique([...indexes.flatMap((index) => keys.flatMap((key) => index.get(key) ?? [])), ...moves.keys()]);
    for (const step of steps.sort((a, b) => a - b).slice(0, MOST_SUSPECTS)) {
      if (reach !== 'all' && step >= birth) return;
      const change = await this.changeAt(step);
      const name = [...moves].findLast(([at]) => at <= step)?.[1] ?? doc;
      if (change) yield { change, doc: name, whereNow: (path) => this.follow(path, step) };
    }
  }

  /** What became of a path that git saw renamed. */
  whereNow(path: string): Promise<string | undefined> {
    return this.follow(path, Infinity);
  }

  /** The keys of the names whose definitions were removed at some time. */
  async removedNames(): Promise<ReadonlySet<string>> {
    return new Set((await this.removals()).keys());
  }

  /** For a work tree: the last commit, which is empty if there is none yet, and the doc's name in it. */
  async committed(doc: string): Promise<{ tree: Snapshot; doc: string } | undefined> {
    if (this.commit !== undefined) return undefined;
    const change = await this.changeAt(UNCOMMITTED);
    return { tree: change?.before ?? EMPTY_SNAPSHOT, doc: change?.to(doc)?.oldPath ?? doc };
  }

  /** The steps that renamed a doc, each with the name before it, and the step that made it; no further than `limit`. */
  private async lifeOf(doc: string, limit: number): Promise<{ moves: Map<number, string>; birth: number }> {
    const { adding } = await this.index();
    const moves = new Map<number, string>();
    for (let [name, after] = [doc, -Infinity]; ;) {
      const step = adding.get(name)?.find((at) => at > after) ?? Infinity;
      if (step >= limit) return { moves, birth: limit };
      const isMove = step === UNCOMMITTED || (await this.log())[step]?.deleted.length;
      const oldName = isMove ? (await this.filesAt(step)).find(({ path }) => path === name)?.oldPath : undefined;
      if (oldName === undefined || oldName === name) return { moves, birth: step };
      moves.set(step, oldName);
      [name, after] = [oldName, step];
    }
  }

  /** Follows a path through the renames from `from` on. */
  private async follow(path: string, from: number): Promise<string | undefined> {
    const { touching } = await this.index();
    const step = touching.get(keysOf({ paths: [path] })[0] ?? '')?.find((at) => at <= from);
    if (step === undefined || this.tree.entry(path)) return this.tree.entry(path) && path;
    const renamed = (await this.changeAt(step))?.renamed(path);
    return renamed === undefined ? undefined : this.follow(renamed, step - 1);
  }

  private filesAt(step: number): Promise<readonly FileChange[]> {
    return remember(this.diffs, step, async () => {
      if (step === UNCOMMITTED) return (await this.changeAt(step))?.files ?? [];
      const { id, parent } = (await this.log())[step] ?? {};
      return id && parent ? this.trees.filesOf(id, parent) : [];
    });
  }

  private changeAt(step: number): Promise<Change | undefined> {
    return remember(this.changes, step, async () => {
      if (step === UNCOMMITTED) {
        const head = this.commit === undefined ? await this.tip() : undefined;
        return head === undefined ? undefined : this.trees.uncommitted('An uncommitted change', head, this.tree);
      }
      const { id, parent } = (await this.log())[step] ?? {};
      if (!id || !parent) return undefined;
      return this.trees.step(
        `Commit ${id.slice(0, 8)}`,
        id,
        parent,
        [...(await this.filesAt(step))],
        (await this.tip()) ?? id,
      );
    });
  }

  private readonly tip = once(async () => this.commit ?? resolveCommit(this.trees.repository, 'HEAD'));

  private readonly log = once(async () => changeLog(this.trees.repository, await this.tip(), this.cacheFolder));

  /** For each key, the newest steps that touched it; for each path, the steps that added it. */
  private readonly index = once(async () => {
    const [commits, uncommitted] = await Promise.all([this.log(), this.changeAt(UNCOMMITTED)]);
    const [touching, adding] = [new Map<string, number[]>(), new Map<string, number[]>()];
    const listsByPath = [new Map<string, number[][]>(), new Map<string, number[][]>()] as const;
    const note = (path: string, existence: boolean, step: number): void => {
      const lists = remember(listsByPath[existence ? 1 : 0], path, () =>
        keysTouchedBy(path, existence).map((key) => remember(touching, key, () => [])),
      );
      for (const list of lists) if (list.length < MOST_SUSPECTS && list.at(-1) !== step) list.push(step);
    };
    for (const { path, oldPath, before } of uncommitted?.files ?? []) {
      note(oldPath, true, UNCOMMITTED);
      if (!before || path !== oldPath) adding.set(path, [UNCOMMITTED]);
    }
    for (const [step, { modified, deleted, added }] of commits.entries()) {
      for (const path of modified) note(path, false, step);
      for (const path of deleted) note(path, true, step);
      for (const path of added) remember(adding, path, () => []).push(step);
    }
    return { touching, adding };
  });

  /** For each name's key, the steps that may have removed its definition. */
  private readonly removals = once(async () => {
    const [commits, uncommitted] = await Promise.all([
      this.tip().then((tip) => removalLog(this.trees.repository, tip, this.cacheFolder)),
      this.changeAt(UNCOMMITTED).then((change) => change && removalsIn(change)),
    ]);
    const steps = new Map<string, number[]>(
      wordKeys([...(uncommitted?.keys() ?? [])]).map((key) => [key, [UNCOMMITTED]]),
    );
    for (const [step, { names }] of commits.entries()) {
      for (const key of wordKeys(names)) remember(steps, key, () => []).push(step);
    }
    return steps;
  });
}
