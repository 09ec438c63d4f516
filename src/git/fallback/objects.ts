// Objects and refs, through isomorphic-git. https://isomorphic-git.org/docs/en/alphabetic
import fs from 'node:fs';
import { join } from 'node:path';
import { expandOid, findMergeBase, readBlob, readCommit, readTree, resolveRef } from 'isomorphic-git';
import { isDefined, remember } from '../../support/collections';
import { codeOf } from '../../support/errors';
import { readText } from '../../support/files';
import { childOf } from '../../support/paths';
import type { FileChange } from '../diff';
import { type Entry, entryOf, type Listing } from '../listing';
import { GitMissing } from '../process';
import type { Repository } from '../repository';

export interface Commit {
  id: string;
  tree: string;
  /** None at a shallow clone's edge. */
  parents: string[];
  /** The committer's, in seconds. */
  time: number;
  /** The author's, as YYYY-MM-DD. */
  date: string;
}

const MOST_TREES_KEPT = 5000;

export class Objects {
  private readonly place: { fs: typeof fs; gitdir: string; cache: object };
  private readonly edges: Set<string>;
  private readonly commits = new Map<string, Promise<Commit>>();
  private readonly trees = new Map<string, Promise<Listing>>();

  constructor(private readonly repository: Repository) {
    const { commonDir } = repository;
    const extension = /^[ \t]*(objectformat\s*=\s*sha256|refstorage\s*=\s*reftable)/im.exec(
      readText(join(commonDir, 'config')) ?? '',
    )?.[1];
    if (extension !== undefined) throw new GitMissing(`a repository with ${extension}`);
    if (readText(join(commonDir, 'objects/info/alternates'))?.trim())
      throw new GitMissing('a repository that borrows objects from another');
    this.place = { fs, gitdir: commonDir, cache: {} };
    this.edges = new Set(readText(join(commonDir, 'shallow'))?.split('\n'));
  }

  /** Takes a name or an id, and after it any `~N` and `^N`. */
  async resolve(revision: string): Promise<string | undefined> {
    const [, name, steps = ''] = /^([^\s~^:]+?)((?:[~^]\d*)*)$/.exec(revision) ?? [];
    if (name === undefined || /@\{|\.\./.test(name)) throw new GitMissing(`the revision "${revision}"`);
    // Each worktree has its own HEAD, which isomorphic-git does not know.
    const ref = /^(?:HEAD|@)$/.test(name)
      ? (readText(join(this.repository.gitDir, 'HEAD')) ?? '').replace(/^ref: /, '').trim()
      : name;
    const found =
      (await unlessNotFound(resolveRef({ ...this.place, ref }))) ??
      (/^[\da-f]{4,}$/.test(ref) ? await unlessNotFound(expandOid({ ...this.place, oid: ref })) : undefined);
    let id = found === undefined ? undefined : (await unlessNotFound(this.commit(found)))?.id;
    for (const [, mark, digits] of steps.matchAll(/([~^])(\d*)/g)) {
      const count = Number(digits || 1);
      for (let left = mark === '~' ? count : Math.min(count, 1); id !== undefined && left > 0; left--)
        id = (await this.commit(id)).parents[mark === '~' ? 0 : count - 1];
    }
    return id;
  }

  async mergeBase(one: string, other: string): Promise<string | undefined> {
    return ((await findMergeBase({ ...this.place, oids: [one, other] })) as string[])[0];
  }

  commit(oid: string): Promise<Commit> {
    return remember(this.commits, oid, async () => {
      const {
        oid: id,
        commit: { tree, parent, author, committer },
      } = await readCommit({ ...this.place, oid });
      const date = new Date((author.timestamp - 60 * author.timezoneOffset) * 1000).toISOString().slice(0, 10);
      return { id, tree, parents: this.edges.has(id) ? [] : parent, time: committer.timestamp, date };
    });
  }

  /** The entries of one folder, by name. */
  async tree(oid: string | undefined): Promise<Listing> {
    if (oid === undefined) return new Map();
    if (this.trees.size > MOST_TREES_KEPT) this.trees.clear();
    return remember(this.trees, oid, async () => {
      const { tree } = await readTree({ ...this.place, oid });
      return new Map(
        tree.map(({ path, type, mode, oid: id }) => [
          path,
          type === 'tree' ? { kind: 'folder', id } : entryOf(mode, id),
        ]),
      );
    });
  }

  async entryAt(commit: string, path: string): Promise<Entry | undefined> {
    let entry: Entry | undefined = { kind: 'folder', id: (await this.commit(commit)).tree };
    for (const name of path.split('/'))
      entry = entry?.kind === 'folder' ? (await this.tree(entry.id)).get(name) : undefined;
    return entry;
  }

  async blob(oid: string | undefined): Promise<Buffer | undefined> {
    const found = oid === undefined ? undefined : await unlessNotFound(readBlob({ ...this.place, oid }));
    return found && Buffer.from(found.blob);
  }

  /** In git's order, and without renames. Without `from`, every file of `to` is added. */
  async diff(from: string | undefined, to: string): Promise<FileChange[]> {
    const files: FileChange[] = [];
    const compare = async (folder: string, oldTree?: string, newTree?: string): Promise<void> => {
      const [then, now] = await Promise.all([this.tree(oldTree), this.tree(newTree)]);
      for (const name of new Set([...then.keys(), ...now.keys()])) {
        const sides = [then.get(name), now.get(name)];
        if (isSameEntry(sides[0], sides[1])) continue;
        const path = childOf(folder, name);
        const [before, after] = sides.map((entry) => (entry?.kind === 'folder' ? undefined : entry));
        const inner = sides.map((entry) => (entry?.kind === 'folder' ? entry.id : undefined));
        if (before ?? after) files.push({ path, oldPath: path, before, after });
        if (inner.some(isDefined)) await compare(path, ...inner);
      }
    };
    await compare('', from && (await this.commit(from)).tree, (await this.commit(to)).tree);
    return files.sort((a, b) => (a.path < b.path ? -1 : 1));
  }
}

export function isSameEntry(one: Entry | undefined, other: Entry | undefined): boolean {
  return one?.id === other?.id && one?.kind === other?.kind && one?.executable === other?.executable;
}

async function unlessNotFound<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (codeOf(error) === 'NotFoundError' || codeOf(error) === 'ObjectTypeError') return undefined;
    throw error;
  }
}
