import { createHash } from 'node:crypto';

/** The id that git would give this content. Ids of 64 digits are SHA-256. */
export function blobIdOf(content: Buffer, idLength = 40): string {
  return createHash(idLength === 64 ? 'sha256' : 'sha1')
    .update(`blob ${content.length}\0`)
    .update(content)
    .digest('hex');
}
