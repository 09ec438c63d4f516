// What a change takes out of the code. A claim about a name can break only through that.
import type { Change, FileChange } from '../../snapshot/change';
import { unlessUnreadable } from '../../snapshot/snapshot';
import { mapLimited, remember } from '../../support/collections';
import { decodeWithUnixEnds } from '../../support/encoding';
import { exportLinesIn } from '../imports/export-lines';
import { dependenciesIn, isManifest } from '../manifests/dependencies';
import { definitionsIn, mayDefineNames, type NameKind } from './definitions';
import { holdsWhole, mayHoldNames, wordTest } from './holders';

export interface Removal {
  name: string;
  kind: NameKind | 'dependency' | 'export';
  /** The file that had it, by its old and its new name. */
  file: Pick<FileChange, 'oldPath' | 'path'>;
}

// Anything larger is generated.
const LARGEST_SOURCE = 1_000_000;

const cache = new WeakMap<Change, Promise<Map<string, Removal[]>>>();

/** A package is told from a function or a key of the same name. */
export function packageWord(name: string): string {
  return `package ${name}`;
}

export function mayLoseNames(path: string): boolean {
  return isManifest(path) || mayDefineNames(path);
}

/** By name. */
export function removalsIn(change: Change): Promise<Map<string, Removal[]>> {
  return remember(cache, change, async () => {
    const removals = new Map<string, Removal[]>();
    const files = change.files.filter(({ oldPath, path, before, after }) => {
      const isSame = before?.id === after?.id && mayHoldNames(path);
      return before?.kind === 'file' && !isSame && mayLoseNames(oldPath);
    });
    for (const found of await mapLimited(files, 32, (file) => unlessUnreadable(removalsFrom(change, file)))) {
      for (const removal of found ?? []) remember(removals, removal.name, () => []).push(removal);
    }
    return removals;
  });
}

async function removalsFrom({ before, after }: Change, file: FileChange): Promise<Removal[]> {
  const remains = file.after?.kind === 'file' && mayHoldNames(file.path);
  const blobs = await Promise.all([before.read(file.oldPath), remains ? after.read(file.path) : undefined]);
  if ((blobs[0]?.length ?? 0) > LARGEST_SOURCE) return [];
  const [oldText = '', newText = ''] = blobs.map((bytes) => bytes && decodeWithUnixEnds(bytes));
  return removalsBetween(file.oldPath, oldText, newText).map(([name, kind]) => ({ name, kind, file }));
}

/** The texts may be whole files, or the two sides of a patch. */
export function removalsBetween(path: string, oldText: string, newText: string): [string, Removal['kind']][] {
  const lost = (read: (path: string, text: string) => string[], kind: Removal['kind']): [string, Removal['kind']][] => {
    const kept = new Set(read(path, newText));
    return read(path, oldText).flatMap((name) => (kept.has(name) ? [] : [[name, kind]]));
  };
  if (isManifest(path)) return lost((file, text) => dependenciesIn(file, text).map(packageWord), 'dependency');
  const changed = changedPart(oldText, newText);
  if (changed.trim() === '') return [];
  const holds = wordTest(path, newText);
  // Most edits take no word out of the file, and then its definitions need not be read.
  const tokens = tokensIn(changed.length > 2000 ? withoutLinesOf(newText, changed) : changed);
  const losesWord = tokens.size > 400 || [...tokens].some((token) => !holdsWhole(newText, token));
  const definitions = losesWord ? [...definitionsIn(path, oldText)].filter(([name]) => !holds(name)) : [];
  return [...definitions, ...lost(exportLinesIn, 'export')];
}

function withoutLinesOf(other: string, text: string): string {
  const known = new Set(other.split('\n').map((line) => line.trim()));
  return text
    .split('\n')
    .filter((line) => !known.has(line.trim()))
    .join('\n');
}

function tokensIn(text: string): Set<string> {
  return new Set([
    ...(text.match(/[\w$]+/g) ?? []),
    ...(text.match(/["'][\w-]{1,80}["']|(?<![\w-])\w*-[\w-]+/g) ?? []),
  ]);
}

/** The old lines from the first that differs to the last. */
function changedPart(oldText: string, newText: string): string {
  const most = Math.min(oldText.length, newText.length);
  let [start, tail] = [0, 0];
  while (start < most && oldText.charCodeAt(start) === newText.charCodeAt(start)) start++;
  while (
    tail < most - start &&
    oldText.charCodeAt(oldText.length - 1 - tail) === newText.charCodeAt(newText.length - 1 - tail)
  )
    tail++;
  const end = oldText.indexOf('\n', oldText.length - tail);
  return oldText.slice(oldText.lastIndexOf('\n', start - 1) + 1, end === -1 ? undefined : end);
}
