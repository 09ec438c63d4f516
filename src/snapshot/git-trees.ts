import { join } from 'node:path';
import { BlobReader } from '../git/blobs';
import { diffCommits, diffIndex, diffWorkTree, type FileChange } from '../git/diff';
import { DiffReader } from '../git/diff-reader';
import { type Listing, listCommit, listIndex, listWorkTree } from '../git/listing';
import { resolveCommit } from '../git/refs';
import type { Repository } from '../git/repository';
import { once, remember } from '../support/collections';
import { Change } from './change';
import { backedByDisk, entryOnDisk, readFromDisk } from './disk';
import { listedSnapshot } from './listed';
import { type Entry, type Revision, type Snapshot, Unreadable } from './snapshot';

/** A tree, and the changes that lead to it: one for each parent. */
export interface Comparison {
  tree: Snapshot;
  changes: Change[];
}

/** Opens snapshots of one repository. They share a git process, which `close` ends. */
export class GitTrees {
  private readonly blobs: BlobReader;
  private readonly diffs: Record<'renaming' | 'plain', DiffReader>;
  private readonly commits = new Map<string, Promise<Snapshot>>();

  constructor(readonly repository: Repository) {
    this.blobs = new BlobReader(repository);
    this.diffs = { renaming: new DiffReader(repository, '-M'), plain: new DiffReader(repository, '--no-renames') };
  }

  close(): void {
    for (const reader of [this.blobs, this.diffs.renaming, this.diffs.plain]) reader.close();
  }

  /** `undefined` before the first commit. */
  readonly head = once(() => resolveCommit(this.repository, 'HEAD'));

  commit(id: string): Promise<Snapshot> {
    return remember(this.commits, id, async () => this.dated(this.ofBlobs(await listCommit(this.repository, id)), id));
  }

  async workTree(): Promise<Snapshot> {
    const { root } = this.repository;
    // Whoever reads the work tree goes on to ask for its commit.
    const [{ clean: files, unsure, absent }] = await Promise.all([listWorkTree(this.repository), this.head()]);
    for (const path of [...unsure, ...absent]) {
      const entry = entryOnDisk(join(root, path));
      if (!entry || entry.kind === 'folder') continue;
      files.set(path, entry);
      absent.delete(path);
    }
    const read = (path: string, entry: Entry): Promise<Buffer> =>
      // Where symlinks are off, a tracked one is a plain file on the disk.
      absent.has(path) || (entry.kind === 'symlink' && entry.id)
        ? this.readBlob(path, entry)
        : readFromDisk(join(root, path), entry);
    return this.dated(
      backedByDisk(
        listedSnapshot(() => files, read),
        root,
      ),
    );
  }

  /** The commit that the index would make, against each of its parents. */
  async staged(label: string, parents: string[]): Promise<Comparison> {
    const reading = Promise.all([
      listIndex(this.repository),
      ...parents.map((parent) => diffIndex(this.repository, parent)),
    ]);
    // Most changes need blobs, and git can start while the others work.
    this.blobs.open();
    const [files, ...diffs] = await reading;
    for (const path of diffs.flatMap((diff) => diff.intentToAdd)) files.delete(path);
    const tree = this.dated(this.ofBlobs(files));
    const changes = diffs.map((diff, at) => this.changeTo(tree, label, diff.files, parents[at]));
    return { tree, changes };
  }

  async between(label: string, from: string, to: string): Promise<Comparison> {
    const [tree, files] = await Promise.all([this.commit(to), diffCommits(this.repository, from, to)]);
    return { tree, changes: [this.changeTo(tree, label, files, from)] };
  }

  /** What a commit did to its parent. Many of these share one git process. */
  filesOf(commit: string, parent: string): Promise<FileChange[]> {
    return this.diffs.renaming.read(parent, commit);
  }

  /** The same as a change. Its trees are worked out from that of `tip`, which is cheap if the two are near. */
  async step(label: string, commit: string, parent: string, files: FileChange[], tip: string): Promise<Change> {
    const [known, since] = await Promise.all([this.commit(tip), this.diffs.plain.read(tip, commit)]);
    const reversed = since.map(({ before, after, ...names }) => ({ ...names, before: after, after: before }));
    return this.changeTo(this.changeTo(known, label, reversed, commit).before, label, files, parent);
  }

  /** A change whose two trees hold nothing but the changed files, which spares listing them. */
  changeOfFiles(label: string, files: FileChange[]): Change {
    const before = new Map(files.flatMap((file) => (file.before ? [[file.oldPath, file.before]] : [])));
    const after = new Map(files.flatMap((file) => (file.after ? [[file.path, file.after]] : [])));
    return new Change(label, files, this.ofBlobs(before), this.ofBlobs(after));
  }

  /** From a commit to the work tree. */
  async uncommitted(label: string, commit: string, tree: Snapshot): Promise<Change> {
    const [before, tracked] = await Promise.all([this.commit(commit), diffWorkTree(this.repository, commit)]);
    const { withUntracked } = await import('./untracked');
    return new Change(label, await withUntracked(tracked, before, tree), before, tree, commit);
  }

  /** Gives a tree its past. Without `commit`, it is uncommitted. */
  private dated(tree: Snapshot, commit?: string): Snapshot {
    const known = new Map<string, Promise<Revision[]>>();
    const find = async (path: string): Promise<Revision[]> =>
      (await import('./revisions')).revisionsOf(this.repository, this.blobs, path, commit ?? tree);
    return Object.assign(tree, { revisions: (path: string) => remember(known, path, () => find(path)) });
  }

  /** The tree before the change is worked out from the one after it, which spares listing it. */
  private changeTo(after: Snapshot, label: string, changed: FileChange[], from?: string): Change {
    const list = (): Listing => {
      const files = new Map(after.files);
      for (const { path } of changed) files.delete(path);
      for (const { oldPath, before } of changed) if (before) files.set(oldPath, before);
      return files;
    };
    const before = listedSnapshot(list, (path, entry) => this.readBlob(path, entry));
    return new Change(label, changed, this.dated(before, from), after, from);
  }

  private ofBlobs(files: Listing): Snapshot {
    return listedSnapshot(
      () => files,
      (path, entry) => this.readBlob(path, entry),
    );
  }

  async readBlob(path: string, { id }: Entry): Promise<Buffer> {
    const content = id === undefined ? undefined : await this.blobs.read(id);
    if (!content) throw new Unreadable(`the content of ${path} is not in this clone`);
    return content;
  }
}
