import type { Entry } from '../git/listing';
import { Change } from './change';
import type { Snapshot } from './snapshot';

/** The change that giving these files this content would be. Nothing is written. */
export function changeOfContents(label: string, before: Snapshot, contents: ReadonlyMap<string, Buffer>): Change {
  const edited = new Map([...contents.keys()].map((path): [string, Entry] => [path, { kind: 'file' }]));
  const after: Snapshot = {
    files: new Map([...before.files, ...edited]),
    remotes: before.remotes,
    children: (folder) => before.children(folder),
    entry: (path) => edited.get(path) ?? before.entry(path),
    read: async (path) => contents.get(path) ?? before.read(path),
  };
  const files = [...edited].map(([path, entry]) => ({ path, oldPath: path, before: before.entry(path), after: entry }));
  return new Change(label, files, before, after);
}
