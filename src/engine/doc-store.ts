import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { formatOf, isAgentFile, settingsKindOf } from '../documents/formats';
import type { Entry, Snapshot } from '../snapshot/snapshot';
import { BUILD_ID } from '../support/build';
import { byAge, keepNewest, readCacheFile, writeCacheFile } from '../support/cache-file';
import { remember } from '../support/collections';
import { listFolder } from '../support/files';
import { parseJsonObject } from '../support/json';
import { inTurn } from '../support/turns';
import type { DocFacts } from './extract';

export interface BlobSource {
  readBlob(path: string, entry: Entry): Promise<Buffer>;
}

const SPARE_ENTRIES = 2000;
const OTHER_BUILDS_KEPT_MS = 7 * 24 * 3600 * 1000;

/** Gives the facts of docs, from the cache where there is one. Any entry may be lost or damaged at any time. */
export class DocStore {
  private readonly loaded = new Map<string | Entry, Promise<DocFacts>>();
  private hasWritten = false;

  constructor(
    readonly cacheFolder?: string,
    private readonly blobs?: BlobSource,
  ) {}

  facts(tree: Snapshot, path: string, entry: Entry): Promise<DocFacts> {
    const { blobs, cacheFolder } = this;
    if (entry.id === undefined || !blobs) {
      return remember(this.loaded, entry, async () => extract(path, (await tree.read(path)) ?? Buffer.of()));
    }
    const name = `${entry.id}.${formatOf(path) ?? settingsKindOf(path) ?? 'plain'}${isAgentFile(path) ? '.agent' : ''}.json`;
    return remember(this.loaded, name, async () => {
      const file = cacheFolder === undefined ? undefined : join(cacheFolder, 'docs', name);
      const cached = file === undefined ? undefined : parseJsonObject(readCacheFile(file));
      if (cached?.claims) return cached as unknown as DocFacts;
      // From the blob, never the disk: a file saved just now must not be cached under its old id.
      const facts = await extract(path, await blobs.readBlob(path, entry));
      if (file !== undefined) writeCacheFile(file, JSON.stringify(facts));
      this.hasWritten = true;
      return facts;
    });
  }

  /** Bounds the cache: the oldest entries go, and so do the caches of builds that are no longer in use. */
  prune(docCount: number): void {
    if (this.cacheFolder === undefined || !this.hasWritten) return;
    try {
      const caches = join(this.cacheFolder, '..');
      for (const { path, time } of byAge(
        caches,
        listFolder(caches).filter((name) => /^\d/.test(name) && name !== BUILD_ID),
      )) {
        if (Date.now() - time > OTHER_BUILDS_KEPT_MS) rmSync(path, { recursive: true, force: true });
      }
      keepNewest(join(this.cacheFolder, 'docs'), 2 * docCount + SPARE_ENTRIES, docCount + SPARE_ENTRIES / 2);
    } catch {
      // Another process is pruning too, or the folder is read-only.
    }
  }
}

async function extract(path: string, bytes: Buffer): Promise<DocFacts> {
  const { extractFacts } = await import('./extract');
  return inTurn(() => extractFacts(path, bytes));
}
