import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('..', import.meta.url));

/** The values behind src/support/build.ts. The id follows the sources, so no two builds share a cache by mistake. */
export function buildConstants() {
  const manifest = readFileSync(join(projectRoot, 'package.json'), 'utf8');
  const { version } = JSON.parse(manifest);
  const digest = createHash('sha256').update(manifest);
  for (const folder of ['src', 'config']) {
    for (const name of readdirSync(join(projectRoot, folder), { recursive: true }).sort()) {
      const file = join(projectRoot, folder, name);
      if (statSync(file).isFile()) digest.update(readFileSync(file));
    }
  }
  return {
    __VERSION__: JSON.stringify(version),
    __BUILD_ID__: JSON.stringify(`${version}-${digest.digest('hex').slice(0, 8)}`),
  };
}
