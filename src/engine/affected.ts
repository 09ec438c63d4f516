import type { Change } from '../snapshot/change';
import type { Snapshot } from '../snapshot/snapshot';
import { unique } from '../support/collections';
import type { DocFile } from './doc-selection';
import type { Inspection } from './inspection';
import { docsWatching } from './watch-index';
import { reshapesPaths, touchedKeys } from './watch-keys';

export interface Affected {
  docs: DocFile[];
  keys: ReadonlySet<string>;
  /** Any claim may be affected, whatever it watches. */
  isEverything: boolean;
}

/** The docs that a change edits, and those whose claims point at what it touches. */
export async function affectedBy(
  change: Change,
  tree: Snapshot,
  docs: DocFile[],
  { store }: Inspection,
): Promise<Affected> {
  const keys = await touchedKeys(change.files, tree);
  if (change.files.some(reshapesPaths)) return { docs, keys, isEverything: true };
  const watching = await docsWatching(keys, docs, tree, store);
  return { docs: unique([...docs.filter(({ path }) => change.to(path)), ...watching]), keys, isEverything: false };
}
