// Folders that a marker proves a tool will make again. Only these are deleted at once.
import type { Dirent } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../support/files';
import { walkFolders } from '../../support/folders';
import { folderOf, nameOf, upwardsFrom } from '../../support/paths';

// https://bford.info/cachedir/
const CACHE_SIGNATURE = 'Signature: 8a477f597d28d172789f06886806bc55';
const PART_OF_VIRTUALENV =
  /^(?:bin|scripts|lib|lib64|include|share|etc|man|pyvenv\.cfg|\.gitignore|\.lock|cachedir\.tag)$/i;

/** By their paths from `root`. A folder that holds one of the `spared` paths, or a repository, is left out. */
export function rebuildableFolders(root: string, spared: string[]): string[] {
  const sparedFolders = new Set([...spared, ...[...new Set(spared.map(folderOf))].flatMap(upwardsFrom)]);
  const found: string[] = [];
  walkFolders(root, (folder, entries) => {
    if (folder === '') return entries;
    // What another repository tracks is not known here.
    if (isRepository(entries)) return [];
    if (!isMarked(root, folder, entries)) return entries;
    if (!sparedFolders.has(folder) && !holdsRepository(join(root, folder))) found.push(folder);
    return [];
  });
  return found;
}

function isMarked(root: string, folder: string, entries: Dirent[]): boolean {
  const hasFile = (name: string): boolean => entries.some((entry) => entry.name === name && entry.isFile());
  // `python -m venv` also works on a folder that has other things in it.
  if (hasFile('pyvenv.cfg')) return entries.every(({ name }) => PART_OF_VIRTUALENV.test(name));
  if (hasFile('CACHEDIR.TAG') && readText(join(root, folder, 'CACHEDIR.TAG'))?.startsWith(CACHE_SIGNATURE)) return true;
  return nameOf(folder) === 'node_modules';
}

function isRepository(entries: Dirent[]): boolean {
  const has = (name: string): boolean => entries.some((entry) => entry.name === name);
  return ['.git', '.hg', '.svn', '.jj', '.bzr'].some(has) || ['HEAD', 'objects', 'refs'].every(has);
}

function holdsRepository(root: string): boolean {
  let isFound = false;
  walkFolders(root, (_, entries) => {
    isFound ||= isRepository(entries);
    return isFound ? [] : entries;
  });
  return isFound;
}
