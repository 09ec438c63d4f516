import { once, remember } from '../support/collections';
import { folderOf, nameOf } from '../support/paths';
import type { Entry, Snapshot } from './snapshot';

const FOLDER: Entry = { kind: 'folder' };

export type EntryReader = (path: string, entry: Entry) => Promise<Buffer>;

/** A snapshot from a flat list of files. Folders are whatever holds a file. What is `known` is read without making the list. */
export function listedSnapshot(
  list: () => ReadonlyMap<string, Entry>,
  readEntry: EntryReader,
  known?: ReadonlyMap<string, Entry>,
): Snapshot {
  const files = once(list);
  const folders = once(() => {
    const children = new Map<string, string[]>([['', []]]);
    const add = (path: string): void => {
      const folder = folderOf(path);
      if (!children.has(folder)) add(folder);
      remember(children, folder, () => []).push(nameOf(path));
    };
    for (const path of files().keys()) add(path);
    return children;
  });
  return {
    get files() {
      return files();
    },
    entry: (path) => files().get(path) ?? (folders().has(path) ? FOLDER : undefined),
    children: (folder) => folders().get(folder) ?? [],
    async read(path) {
      const entry = known?.get(path) ?? files().get(path);
      return entry && entry.kind !== 'submodule' ? readEntry(path, entry) : undefined;
    },
  };
}

export const EMPTY_SNAPSHOT: Snapshot = listedSnapshot(
  () => new Map(),
  () => Promise.resolve(Buffer.of()),
);
