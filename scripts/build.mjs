import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'rolldown';
import license from 'rollup-plugin-license';
import { buildConstants, projectRoot } from './build-constants.mjs';

process.chdir(projectRoot);
rmSync('dist', { recursive: true, force: true });

// CommonJS, because starting Node's ES module loader costs every commit about 10 ms.
await build({
  input: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
  platform: 'node',
  // cosmiconfig asks for the user's own compiler when the policy is TypeScript.
  external: ['typescript'],
  resolve: {
    mainFields: ['module', 'main'],
    alias: { '@secretlint/profiler': `${projectRoot}scripts/no-profiler.mjs` },
  },
  transform: { define: buildConstants(), target: 'node20' },
  plugins: [license({ thirdParty: { output: 'dist/THIRD-PARTY-LICENSES.txt' } })],
  checks: { pluginTimings: false },
  output: { dir: 'dist', format: 'cjs', strict: true, comments: false, chunkFileNames: '[name]-[hash].js' },
});
chmodSync('dist/cli.js', 0o755);

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { stdio: 'inherit' });
