import { isIgnored } from '../../../snapshot/ignored';
import { locate } from '../../../snapshot/locate';
import type { Snapshot } from '../../../snapshot/snapshot';
import { folderOf, joinInside, nameOf } from '../../../support/paths';
import { broken, holds, unknown, type Verdict } from '../../rule';
import { VARIABLE } from '../call';

/** A file that a command is given. It is surely meant to be ours only if it lies in one of our folders. */
export async function resolveFile(written: string, tree: Snapshot, folder: string): Promise<Verdict | undefined> {
  if (written === VARIABLE || /^[/~-]|[:*]/.test(written)) return unknown();
  const path = joinInside(folder, written);
  if (path === undefined) return undefined;
  const { state } = await locate(tree, path);
  if (state === 'found') return holds();
  if (state !== 'missing' || (await isIgnored(tree, path))) return unknown();
  const weight = folderOf(path) !== folder && tree.entry(folderOf(path)) ? undefined : 'hunch';
  return broken(`${path} does not exist`, {
    about: path,
    weight,
    choice: { wanted: nameOf(path), offered: tree.children(folderOf(path)) },
  });
}
