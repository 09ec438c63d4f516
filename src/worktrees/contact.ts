// Which lines of work can get in each other's way, so that only those have to be merged.
import type { FileChange } from '../git/diff';
import { remember } from '../support/collections';
import { folderOf, upwardsFrom } from '../support/paths';

/** Pairs of indexes, the lower first: those where one's `offers` has a key that the other's `seeks` has. */
export function pairsMeeting(offers: Iterable<string>[], seeks: Iterable<string>[] = offers): [number, number][] {
  const offering = new Map<string, number[]>();
  for (const [at, keys] of offers.entries())
    for (const key of new Set(keys)) remember(offering, key, () => []).push(at);
  const pairs = new Map<number, [number, number]>();
  for (const [at, keys] of seeks.entries()) {
    for (const key of keys) {
      for (const other of offering.get(key) ?? []) {
        const [low, high] = [Math.min(at, other), Math.max(at, other)];
        if (low !== high) pairs.set(low * offers.length + high, [low, high]);
      }
    }
  }
  return [...pairs].sort(([a], [b]) => a - b).map(([, pair]) => pair);
}

/** Besides a shared path, git conflicts on a file against a folder, and on a new file in a folder that was renamed. */
export function pairsInContact(sides: (readonly FileChange[])[]): [number, number][] {
  const foldersOf = (path: string): string[] => upwardsFrom(folderOf(path)).slice(0, -1);
  const offers = sides.map((files) =>
    files.flatMap(({ path, oldPath }) => [
      path,
      oldPath,
      ...(path === oldPath ? [] : foldersOf(oldPath).filter((folder) => !path.startsWith(`${folder}/`))),
    ]),
  );
  const seeks = sides.map((files) =>
    files.flatMap(({ path, oldPath, before }) => [
      path,
      oldPath,
      ...(before && path === oldPath ? [] : foldersOf(path)),
    ]),
  );
  return pairsMeeting(offers, seeks);
}

export interface SharedFile {
  /** Its name before either renamed it. */
  path: string;
  sides: [FileChange, FileChange];
}

export function sharedFiles(a: readonly FileChange[], b: readonly FileChange[]): SharedFile[] {
  const byPath = new Map(
    b.flatMap((file) => [
      [file.path, file],
      [file.oldPath, file],
    ]),
  );
  return a.flatMap((file): SharedFile[] => {
    const other = byPath.get(file.oldPath) ?? byPath.get(file.path);
    return other ? [{ path: byPath.has(file.oldPath) ? file.oldPath : file.path, sides: [file, other] }] : [];
  });
}
