import { chmodSync, type Dirent, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from './errors';
import { statOf } from './files';
import { childOf } from './paths';

/** Visits each folder with its entries, by its path from `root`, and goes into those that `visit` returns. It follows no symlink. */
export function walkFolders(root: string, visit: (folder: string, entries: Dirent[]) => Dirent[]): void {
  const waiting = [''];
  for (let folder; (folder = waiting.pop()) !== undefined;) {
    for (const entry of visit(folder, entriesIn(join(root, folder))))
      if (entry.isDirectory()) waiting.push(childOf(folder, entry.name));
  }
}

/** None for a folder that cannot be read. */
function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function bytesIn(root: string): number {
  let bytes = 0;
  walkFolders(root, (folder, entries) => {
    for (const entry of entries) if (entry.isFile()) bytes += statOf(join(root, folder, entry.name))?.size ?? 0;
    return entries;
  });
  return bytes;
}

/** Also where folders are read-only, as in Go's module cache. */
export async function deleteFolder(root: string): Promise<void> {
  try {
    await rm(root, { recursive: true, force: true });
  } catch (error) {
    if (codeOf(error) !== 'EACCES') throw error;
    walkFolders(root, (folder, entries) => {
      for (const entry of entries) if (entry.isDirectory()) chmodSync(join(root, folder, entry.name), 0o700);
      return entries;
    });
    await rm(root, { recursive: true, force: true });
  }
}
