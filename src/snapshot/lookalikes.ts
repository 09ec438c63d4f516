// What a path that is not there was probably meant to be.
import { groupBy } from '../support/collections';
import { nearest } from '../support/nearest';
import { childOf, folderOf, nameOf, withoutExtension } from '../support/paths';
import { perTree } from './derived';
import type { Snapshot } from './snapshot';

/** Files and folders, by their last part. */
export const pathsByName = perTree((tree): Map<string, string[]> => {
  const paths = new Set<string>();
  for (let path of tree.files.keys()) for (; path !== '' && !paths.has(path); path = folderOf(path)) paths.add(path);
  return groupBy(paths, nameOf);
});

/** The one path that differs from `path` only in letter case. */
export function pathInOtherCase(tree: Snapshot, path: string): string | undefined {
  const fold = (name: string): string => name.normalize('NFC').toLowerCase();
  let found = [''];
  for (const part of path.split('/').map(fold)) {
    found = found.flatMap((folder) =>
      tree.children(folder).flatMap((name) => (fold(name) === part ? [childOf(folder, name)] : [])),
    );
  }
  return found.length === 1 && found[0] !== path ? found[0] : undefined;
}

/** The same name with another extension, the same name in one other folder, or the nearest name in the same folder. */
export async function similarPath(tree: Snapshot, path: string): Promise<string | undefined> {
  const [folder, name] = [folderOf(path), nameOf(path)];
  const siblings = tree.children(folder);
  const namesakes = pathsByName(tree).get(name) ?? [];
  const retyped = siblings.find(
    (sibling) => withoutExtension(sibling) === withoutExtension(name) && tree.files.has(childOf(folder, sibling)),
  );
  if (retyped === undefined && namesakes.length === 1) return namesakes[0];
  const sibling = retyped ?? (await nearest(name, siblings));
  return sibling === undefined ? undefined : childOf(folder, sibling);
}
