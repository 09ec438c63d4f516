// The logs of src/git/log.ts, from objects.
import { diffArrays } from 'diff';
import { looksBinary } from '../../support/encoding';
import type { FileChange } from '../diff';
import { isPatchRead, type PatchedCommit, type Walk } from '../log';
import { type Commit, isSameEntry, type Objects } from './objects';
import { withRenames } from './renames';

const MOST_EDITS = 1000;

export async function* commitsOf(
  objects: Objects,
  { tip, until, most }: Walk,
): AsyncGenerator<Commit & { parent?: string; files: FileChange[] }> {
  let id: string | undefined = tip;
  for (let count = 0; id !== undefined && id !== until && count < most; count++) {
    const commit: Commit = await objects.commit(id);
    [id] = commit.parents;
    yield { ...commit, parent: id, files: await objects.diff(id, commit.id) };
  }
}

export async function patchesOf(
  objects: Objects,
  files: FileChange[],
  isWanted: (path: string) => boolean,
): Promise<PatchedCommit['files']> {
  const patches: PatchedCommit['files'] = [];
  for (const { path, oldPath, before, after } of await withRenames(files.filter((file) => isPatchRead(file.path)))) {
    if (!before || path !== oldPath || !isWanted(path)) continue;
    const [oldBytes, newBytes] = await Promise.all([objects.blob(before.id), objects.blob(after?.id)]);
    if (!oldBytes || looksBinary(oldBytes)) continue;
    const [oldLines = [], newLines = []] = [oldBytes, newBytes].map((bytes) => bytes?.toString().split(/\r?\n/));
    const parts = diffArrays(oldLines, newLines, { maxEditLength: MOST_EDITS });
    const side = (kind: 'added' | 'removed', all: string[]): string =>
      (parts?.flatMap((part) => (part[kind] ? part.value : [])) ?? all).join('\n');
    patches.push({ path, removed: side('removed', oldLines), added: side('added', newLines) });
  }
  return patches;
}

/** As git does, it follows only one parent of a merge if the path came from that one unchanged. */
export async function commitsChanging(objects: Objects, tip: string, path: string): Promise<Commit[]> {
  const changing: Commit[] = [];
  const reached = new Set([tip]);
  for (const id of reached) {
    const [commit, own] = await Promise.all([objects.commit(id), objects.entryAt(id, path)]);
    const inParents = await Promise.all(commit.parents.map((parent) => objects.entryAt(parent, path)));
    const source = commit.parents.find((_, at) => isSameEntry(own, inParents[at]));
    if (source === undefined && (own ?? inParents.length > 0)) changing.push(commit);
    for (const parent of source === undefined ? commit.parents : [source]) reached.add(parent);
  }
  return changing.sort((a, b) => b.time - a.time);
}
