// Another tool may append to the queue just as we replace the file, and its line then lands in the old one.
// So the old file keeps a name for a while, which says how much of it has been read.
import fs from 'node:fs';
import { join } from 'node:path';
import { listFolder, readBytes, statOf } from '../support/files';

const NAME = /^queue-replaced-(\w+)-(\d+)$/;
const KEPT_MS = 10 * 60_000;

/** Call it before the queue's file is replaced. False where there can be no hard link, as between two disks. */
export function keepReplaced(store: string, file: string, readLength: number): boolean {
  try {
    fs.linkSync(file, join(store, `queue-replaced-${process.hrtime.bigint().toString(36)}-${readLength}`));
    return true;
  } catch {
    return false;
  }
}

export function hasLateLines(store: string): boolean {
  return keptIn(store).some(({ path, readLength }) => (statOf(path)?.size ?? 0) > readLength);
}

/** Appends what came late. A crash may make it do so twice, and the queue takes duplicates. */
export function carryLateLines(store: string, file: string, append: (bytes: Buffer) => void): void {
  for (const { path, id, readLength } of keptIn(store)) {
    const stats = statOf(path);
    // If it still is the queue's file, the process died before replacing it.
    const isQueue = stats?.ino === statOf(file)?.ino;
    const late = isQueue ? Buffer.of() : (readBytes(path) ?? Buffer.of()).subarray(readLength);
    if (late.length > 0) {
      append(late);
      fs.renameSync(path, join(store, `queue-replaced-${id}-${readLength + late.length}`));
    } else if (isQueue || Date.now() - (stats?.ctimeMs ?? 0) > KEPT_MS) fs.rmSync(path, { force: true });
  }
}

function keptIn(store: string): { path: string; id: string; readLength: number }[] {
  return listFolder(store).flatMap((name) => {
    const [, id, length] = NAME.exec(name) ?? [];
    return id === undefined ? [] : [{ path: join(store, name), id, readLength: Number(length) }];
  });
}
