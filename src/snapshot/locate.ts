import { isAbsolute } from 'node:path';
import { childOf, folderOf, joinInside } from '../support/paths';
import type { Entry, PathReader } from './snapshot';

export type Location =
  | { state: 'found'; path: string; entry: Entry }
  | { state: 'missing' }
  /** A symlink leads out of the tree. */
  | { state: 'outside' }
  /** In a submodule, whose files this tree does not hold. */
  | { state: 'opaque' };

const MOST_LINKS = 16;

/**
 * Finds `path`, following symlinks for as long as they stay in the tree; the last part only if `followLast`.
 * Composed and decomposed accents count as the same name.
 */
export async function locate(tree: PathReader, path: string, followLast = true, links = 0): Promise<Location> {
  const direct = tree.entry(path);
  if (direct && (direct.kind !== 'symlink' || !followLast)) return { state: 'found', path, entry: direct };

  const parts = path.split('/');
  let walked = '';
  for (const [index, part] of parts.entries()) {
    const spellings = /^[ -~]*$/.test(part) ? [part] : [part, part.normalize('NFC'), part.normalize('NFD')];
    const next = spellings.map((name) => childOf(walked, name)).find((candidate) => tree.entry(candidate));
    const entry = next === undefined ? undefined : tree.entry(next);
    if (next === undefined || !entry) return { state: 'missing' };
    walked = next;
    const isLast = index === parts.length - 1;
    if (entry.kind === 'symlink' && (followLast || !isLast)) {
      if (links >= MOST_LINKS) return { state: 'missing' };
      const target = await linkTarget(tree, walked);
      if (target === undefined) return { state: 'outside' };
      return locate(tree, parts.slice(index + 1).reduce(childOf, target), followLast, links + 1);
    }
    if (isLast) return { state: 'found', path: walked, entry };
    if (entry.kind === 'submodule') return { state: 'opaque' };
  }
  return { state: 'missing' };
}

/** Where one symlink points; `undefined` if that is outside the tree. */
export async function linkTarget(tree: PathReader, link: string): Promise<string | undefined> {
  const target = (await tree.read(link))?.toString() ?? '';
  return isAbsolute(target) ? undefined : joinInside(folderOf(link), target.replaceAll('\\', '/'));
}
