// jiti runs JavaScript and TypeScript of either module kind in the same way on every Node, and needs no compiler.
import { createRequire } from 'node:module';
import { createJiti } from 'jiti';
import { bundleFile } from '../support/build';
import { isRecord } from '../support/errors';

/** Gives the file's default export. `cacheFolder` keeps the translated code, which saves each commit a compiler's start. */
export async function runPolicyCode(file: string, text: string, cacheFolder: string | undefined): Promise<unknown> {
  const jiti = createJiti(file, {
    fsCache: cacheFolder ?? false,
    moduleCache: false,
    interopDefault: false,
    // A policy imports `defineConfig` from 'plumbhook', which a fresh worktree has no node_modules for.
    virtualModules: {
      get plumbhook(): unknown {
        return createRequire(file)(bundleFile('index.js')) as unknown;
      },
    },
  });
  const exported: unknown = await jiti.evalModule(text, { filename: file, async: true, forceTranspile: true });
  const isModule = isRecord(exported) && (exported.__esModule === true || file.endsWith('.mjs'));
  if (isModule && !Object.hasOwn(exported, 'default')) throw new Error('it has no default export');
  return isModule ? exported.default : exported;
}
