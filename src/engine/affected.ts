import { wordsChangedBy } from '../rules/changed-words';
import { isSiteConfig } from '../rules/links/generators';
import type { Change } from '../snapshot/change';
import { unlessUnreadable } from '../snapshot/snapshot';
import { unique } from '../support/collections';
import type { DocFile } from './doc-selection';
import type { Inspection } from './inspection';
import { watchIndexOf } from './watch-index';
import { keysOf, reshapesPaths, touchedKeys } from './watch-keys';

export interface Affected {
  docs: DocFile[];
  keys: ReadonlySet<string>;
  /** Any claim may be affected, whatever it watches. */
  isEverything: boolean;
}

/** The docs that a change edits, and those whose claims point at what it touches. A merge has several `others`. */
export async function affectedBy(
  change: Change,
  others: Change[],
  docs: DocFile[],
  { store }: Inspection,
): Promise<Affected> {
  const tree = change.after;
  const [touched, words, isResited, index] = await Promise.all([
    touchedKeys(change.files, tree),
    Promise.all((docs.length === 0 ? [] : [change, ...others]).map(wordsChangedBy)),
    changesSites(change),
    watchIndexOf(docs, tree, store),
  ]);
  const keys = new Set([...touched, ...keysOf({ words: words.flat() })]);
  if (isResited || change.files.some(reshapesPaths)) return { docs, keys, isEverything: true };
  return { docs: unique([...docs.filter(({ path }) => change.to(path)), ...index(keys)]), keys, isEverything: false };
}

/** Another site generator reads every link in another way. */
async function changesSites({ files, before, after }: Change): Promise<boolean> {
  if (!files.some(({ path, oldPath }) => isSiteConfig(path) || isSiteConfig(oldPath))) return false;
  const { sitesIn } = await import('../rules/links/sites');
  const [then, now] = await Promise.all([before, after].map((tree) => unlessUnreadable(sitesIn(tree))));
  return JSON.stringify(then) !== JSON.stringify(now);
}
