import { type Outline, outlineOf } from '../../documents/outline';
import { parseDoc } from '../../documents/parse';
import { writeCacheFile } from '../../support/cache-file';

/** Loads no rule. Also writes it to the cache. */
export function readOutline(path: string, bytes: Buffer, cacheFile: string | undefined): Outline {
  const doc = parseDoc(path, bytes);
  const outline = { ...outlineOf(doc), ...(doc.refusal !== undefined && { isOpen: true }) };
  if (cacheFile !== undefined) writeCacheFile(cacheFile, JSON.stringify(outline));
  return outline;
}
