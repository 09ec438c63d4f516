// For machines with no git binary, such as slim CI images. Only they load it.
import { dirname, join, resolve } from 'node:path';
import { groupBy, unique } from '../../support/collections';
import { readBytes, readText, realPath, statOf } from '../../support/files';
import type { Entry, Listing } from '../listing';
import type { LoggedCommit } from '../log';
import { contextAt } from '../process';
import type { GitReader } from '../reader';
import type { Repository } from '../repository';
import { commitsChanging, commitsOf, patchesOf } from './log';
import { isSameEntry, Objects } from './objects';
import { withRenames } from './renames';
import { readWorkTree } from './work-tree';

export function fallbackReaderOf(repository: Repository): GitReader {
  const objects = new Objects(repository);
  const listCommit = async (commit: string): Promise<Listing> =>
    new Map((await objects.diff(undefined, commit)).flatMap(({ path, after }) => (after ? [[path, after]] : [])));
  const read = async (path: string, { id }: Entry): Promise<Buffer | undefined> =>
    id === undefined ? readBytes(join(repository.root, path)) : objects.blob(id);

  return {
    repository,
    resolveCommit: (revision) => objects.resolve(revision),
    mergeBase: (one, other) => objects.mergeBase(one, other),
    listCommit,
    listWorkTree: () => readWorkTree(repository),
    async readBlob(name) {
      const colon = name.indexOf(':');
      return objects.blob(
        colon === -1 ? name : (await objects.entryAt(name.slice(0, colon), name.slice(colon + 1)))?.id,
      );
    },
    async diffCommits(from, to, renames) {
      const files = await objects.diff(from, to);
      return renames === '-M' ? withRenames(files, read) : files;
    },
    async diffWorkTree(commit) {
      const [then, { tracked }] = await Promise.all([listCommit(commit), readWorkTree(repository)]);
      const files = unique([...then.keys(), ...tracked.keys()])
        .sort()
        .map((path) => ({ path, oldPath: path, before: then.get(path), after: tracked.get(path) }));
      return withRenames(
        files.filter(({ before, after }) => !isSameEntry(before, after)),
        read,
      );
    },
    async logChanges(walk) {
      const commits: LoggedCommit[] = [];
      for await (const { id, parent, parents, time, files } of commitsOf(objects, walk)) {
        const byFate = groupBy(files, ({ before, after }) => (!before ? 'added' : after ? 'modified' : 'deleted'));
        const [modified = [], deleted = [], added = []] = (['modified', 'deleted', 'added'] as const).map((fate) =>
          byFate.get(fate)?.map(({ path }) => path),
        );
        commits.push({ id, parent, merged: parents[1], time, modified, deleted, added });
      }
      return commits;
    },
    async logPatches(walk, isWanted, digest) {
      const results = [];
      for await (const { id, parent, files } of commitsOf(objects, walk))
        results.push(digest({ id, parent, files: await patchesOf(objects, files, isWanted) }));
      return results;
    },
    logPath: (tip, path) => commitsChanging(objects, tip, path),
    open: () => undefined,
    close: () => undefined,
  };
}

/** `git rev-parse` without git. */
export function findRepositoryOnDisk(cwd: string): Repository | undefined {
  for (let root = cwd; ; root = dirname(root)) {
    const link = /^gitdir: (.+)/.exec(readText(join(root, '.git')) ?? '')?.[1];
    const isBare = ['HEAD', 'objects', 'refs'].every((name) => statOf(join(root, name)));
    const gitDir = isBare ? root : realPath(resolve(root, link ?? '.git'));
    if (statOf(join(gitDir, 'HEAD'))) {
      const commonDir = resolve(gitDir, readText(join(gitDir, 'commondir'))?.trimEnd() ?? '');
      return { ...contextAt(root), root, gitDir, commonDir, hasWorkTree: !isBare };
    }
    if (root === dirname(root)) return undefined;
  }
}
