// The keys under which a change meets the claims about names: words of the code, and packages of the manifests.
import { changedWordsOf, goneKeysOfPatch } from '../code/changed-words';
import { mayDefineNames } from '../code/roles';
import type { Change, FileChange } from '../snapshot/change';
import { unlessUnreadable } from '../snapshot/snapshot';
import { mapLimited, remember } from '../support/collections';
import { decodeWithUnixEnds } from '../support/encoding';
import { dependenciesIn, isManifest } from './manifests/dependencies';

const cache = new WeakMap<Change, Promise<Map<string, FileChange>>>();

/** A change deletes or moves a file that a package's script or a recipe could run. */
export const LOST_SCRIPT = 'lost script';

export function packageWord(name: string): string {
  return `package ${name.toLowerCase()}`;
}

export async function wordsChangedBy(change: Change): Promise<string[]> {
  const [code, packages] = await Promise.all([changedWordsOf(change), packagesDroppedBy(change)]);
  const losesScript = change.files.some(
    ({ oldPath, path, after }) =>
      (!after || path !== oldPath) && /\.(?:(?:ba|z)?sh|py|rb|pl|[cm]?[jt]sx?)$/.test(oldPath),
  );
  return [...code.keys(), ...[...packages.keys()].map(packageWord), ...(losesScript ? [LOST_SCRIPT] : [])];
}

/** By the package's name: the manifest that had it. */
export function packagesDroppedBy(change: Change): Promise<Map<string, FileChange>> {
  return remember(cache, change, async () => {
    const manifests = change.searched.filter(({ oldPath, before }) => before?.kind === 'file' && isManifest(oldPath));
    const dropped = await mapLimited(manifests, 32, async (file) => {
      const reading = Promise.all([
        change.before.read(file.oldPath),
        file.after?.kind === 'file' ? change.after.read(file.path) : undefined,
      ]);
      const [then = '', now = ''] =
        (await unlessUnreadable(reading))?.map((bytes) => bytes && decodeWithUnixEnds(bytes)) ?? [];
      return lostPackages(file.oldPath, then, now).map((name) => [name, file] as const);
    });
    return new Map(dropped.flat());
  });
}

function lostPackages(path: string, then: string, now: string): string[] {
  const kept = new Set(dependenciesIn(path, now));
  return dependenciesIn(path, then).filter((name) => !kept.has(name));
}

export function mayLoseWords(path: string): boolean {
  return isManifest(path) || mayDefineNames(path);
}

/** Going by the lines that a patch removes and adds. */
export function wordsLostInPatch(path: string, removed: string, added: string): string[] {
  return isManifest(path) ? lostPackages(path, removed, added).map(packageWord) : goneKeysOfPatch(path, removed, added);
}
