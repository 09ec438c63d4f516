import { join } from 'node:path';
import { logChanges, type LoggedCommit } from '../git/log';
import { resolveCommit } from '../git/refs';
import { isShallow } from '../git/repository';
import type { Watch } from '../rules/rule';
import type { Change } from '../snapshot/change';
import type { GitTrees } from '../snapshot/git-trees';
import { EMPTY_SNAPSHOT } from '../snapshot/listed';
import type { Snapshot } from '../snapshot/snapshot';
import { readCacheFile, writeCacheFile } from '../support/cache-file';
import { once, remember, unique } from '../support/collections';
import { parseJson } from '../support/json';
import { keysOf, keysTouchedBy } from './watch-keys';

const MOST_COMMITS = 20_000;
const MOST_SUSPECTS = 25;

/** The past of a tree, for telling when a broken claim last held. Follows first parents. */
export class History {
  private readonly changes = new Map<string, Promise<Change | undefined>>();

  /** Without `commit`, it is the past of the work tree: what is uncommitted, then HEAD. */
  constructor(
    private readonly trees: GitTrees,
    private readonly cacheFolder: string | undefined,
    private readonly commit?: string,
  ) {}

  /** The changes that touched what a claim watches, newest first. */
  async *suspects(watch: Watch): AsyncGenerator<Change> {
    const keys = keysOf(watch);
    if (keys.length === 0) return;
    const uncommitted = await this.uncommitted();
    if (uncommitted && keys.some((key) => uncommitted.keys.has(key))) yield uncommitted.change;

    const { commits, touching } = await this.index();
    const found = unique(keys.flatMap((key) => touching.get(key) ?? [])).sort((a, b) => a - b);
    for (const at of found.slice(0, MOST_SUSPECTS)) {
      const commit = commits[at];
      const change = commit && (await this.changeOf(commit));
      if (change) yield change;
    }
  }

  /** The last commit, for the past of a work tree; an empty tree if there is none yet. */
  async committed(): Promise<Snapshot | undefined> {
    if (this.commit !== undefined) return undefined;
    const head = await this.tip();
    return head === undefined ? EMPTY_SNAPSHOT : this.trees.commit(head);
  }

  private readonly tip = once(async () => this.commit ?? resolveCommit(this.trees.repository, 'HEAD'));

  private readonly uncommitted = once(async () => {
    const head = this.commit === undefined ? await this.tip() : undefined;
    if (head === undefined) return undefined;
    const change = await this.trees.uncommitted('An uncommitted change', head);
    return { change, keys: new Set(change.files.flatMap(({ oldPath }) => keysTouchedBy(oldPath, true))) };
  });

  /** For each key, the newest commits that touched it. */
  private readonly index = once(async () => {
    const commits = await this.log();
    const touching = new Map<string, number[]>();
    const listsByPath = [new Map<string, number[][]>(), new Map<string, number[][]>()] as const;
    const note = (path: string, existence: boolean, at: number): void => {
      const lists = remember(listsByPath[existence ? 1 : 0], path, () =>
        keysTouchedBy(path, existence).map((key) => remember(touching, key, () => [])),
      );
      for (const list of lists) if (list.length < MOST_SUSPECTS && list.at(-1) !== at) list.push(at);
    };
    for (const [at, { modified, deleted }] of commits.entries()) {
      for (const path of modified) note(path, false, at);
      for (const path of deleted) note(path, true, at);
    }
    return { commits, touching };
  });

  private changeOf({ id, parent }: LoggedCommit): Promise<Change | undefined> {
    return remember(this.changes, id, async () =>
      parent ? (await this.trees.between(`Commit ${id.slice(0, 8)}`, parent, id)).changes[0] : undefined,
    );
  }

  /** Only the commits since the cached log are read from git. */
  private readonly log = once(async (): Promise<LoggedCommit[]> => {
    const { repository } = this.trees;
    const tip = await this.tip();
    if (tip === undefined) return [];
    // A shallow clone's history grows without its tip changing.
    const file =
      this.cacheFolder === undefined || isShallow(repository) ? undefined : join(this.cacheFolder, 'history.json');
    const stored = file === undefined ? undefined : parseJson(readCacheFile(file));
    const cached = Array.isArray(stored) ? (stored as LoggedCommit[]) : [];
    const startOf = (id: string | undefined): number => cached.findIndex((commit) => commit.id === id);
    if (startOf(tip) !== -1) return cached.slice(startOf(tip));

    const recent = cached[0]
      ? await logChanges(repository, [tip, `^${cached[0].id}`], MOST_COMMITS).catch(() => [])
      : [];
    const joint = recent.length > 0 ? startOf(recent.at(-1)?.parent) : -1;
    const commits =
      joint === -1
        ? await logChanges(repository, [tip], MOST_COMMITS)
        : [...recent, ...cached.slice(joint)].slice(0, MOST_COMMITS);
    if (file !== undefined) writeCacheFile(file, JSON.stringify(commits));
    return commits;
  });
}
