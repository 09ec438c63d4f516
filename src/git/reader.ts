// All that checking a tree asks of git. Where there is no git binary, isomorphic-git answers instead.
import { BlobReader } from './blobs';
import { diffWorkTree, type FileChange, type Renames } from './diff';
import { DiffReader } from './diff-reader';
import { listCommit, type Listing, listWorkTree, type WorkTreeListing } from './listing';
import type { LoggedCommit, PatchedCommit, Walk } from './log';
import { looseHeadOf } from './loose-head';
import { mergeBase, resolveCommit } from './refs';
import type { Repository } from './repository';

export interface GitReader {
  readonly repository: Repository;
  resolveCommit(revision: string): Promise<string | undefined>;
  mergeBase(one: string, other: string): Promise<string | undefined>;
  listCommit(commit: string): Promise<Listing>;
  listWorkTree(): Promise<WorkTreeListing>;
  /** By id, or as `commit:path`. `undefined` if this clone does not have it. */
  readBlob(name: string): Promise<Buffer | undefined>;
  diffCommits(from: string, to: string, renames: Renames): Promise<FileChange[]>;
  diffWorkTree(commit: string): Promise<FileChange[]>;
  logChanges(walk: Walk): Promise<LoggedCommit[]>;
  logPatches<T>(walk: Walk, isWanted: (path: string) => boolean, digest: (commit: PatchedCommit) => T): Promise<T[]>;
  logPath(tip: string, path: string): Promise<{ id: string; date: string }[]>;
  /** Gets ready for the first blob. */
  open(): void;
  close(): void;
}

/** It starts no process until it is asked something. */
export function readerOf(repository: Repository): GitReader {
  const blobs = new BlobReader(repository);
  const diffs = { '-M': new DiffReader(repository, '-M'), '--no-renames': new DiffReader(repository, '--no-renames') };
  return {
    repository,
    resolveCommit: async (revision) =>
      (revision === 'HEAD' ? looseHeadOf(repository) : undefined) ?? resolveCommit(repository, revision),
    mergeBase: (one, other) => mergeBase(repository, one, [other]),
    listCommit: (commit) => listCommit(repository, commit),
    listWorkTree: () => listWorkTree(repository),
    readBlob: (name) => blobs.read(name),
    diffCommits: (from, to, renames) => diffs[renames].read(from, to),
    diffWorkTree: (commit) => diffWorkTree(repository, commit),
    logChanges: async (walk) => (await import('./log')).logChanges(repository, walk),
    logPatches: async (walk, isWanted, digest) =>
      (await import('./log')).logPatches(repository, walk, isWanted, digest),
    logPath: async (tip, path) => (await import('./log')).logPath(repository, tip, path),
    open: () => blobs.open(),
    close() {
      for (const each of [blobs, ...Object.values(diffs)]) each.close();
    },
  };
}
