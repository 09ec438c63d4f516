// Files that can be rebuilt. The first line gives the length of the rest, so one that was cut or patched is dropped.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { listFolder, replaceFile, statOf } from './files';

/** Atomic but not synced, and a full or read-only disk is no error. */
export function writeCacheFile(file: string, content: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    replaceFile(file, (temporary) => writeFileSync(temporary, `${content.length}\n${content}`));
  } catch {
    // The next run computes it again.
  }
}

export function readCacheFile(file: string): string | undefined {
  try {
    const text = readFileSync(file, 'utf8');
    const content = text.slice(text.indexOf('\n') + 1);
    // After a power cut, a file can have its length and zeros for content.
    return text.startsWith(`${content.length}\n`) && !content.includes('\0\0') ? content : undefined;
  } catch {
    return undefined;
  }
}

/** Once a folder has more than `most` entries, the oldest go until `kept` are left. */
export function keepNewest(folder: string, most: number, kept = most): void {
  try {
    const names = listFolder(folder);
    if (names.length > most) for (const { path } of byAge(folder, names).slice(kept)) rmSync(path, { force: true });
  } catch {
    // Another process is pruning too, or the folder is read-only.
  }
}

/** Newest first. */
export function byAge(folder: string, names: string[]): { path: string; time: number }[] {
  return names
    .map((name) => join(folder, name))
    .map((path) => ({ path, time: statOf(path)?.mtimeMs ?? 0 }))
    .sort((a, b) => b.time - a.time);
}
