import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'rolldown';
import license from 'rollup-plugin-license';
import { buildConstants, projectRoot } from './build-constants.mjs';
import { copyGrammars } from './grammars.mjs';

process.chdir(projectRoot);
rmSync('dist', { recursive: true, force: true });

// markdown-it ships its class fields as calls of a helper, which makes every token slow to create.
const plainFields = {
  name: 'plain-fields',
  transform: {
    filter: { id: /markdown-it\.mjs$/ },
    handler: (code) => code.replace(/_defineProperty\(\s*this,(?:\s|\/\*[^]*?\*\/)*"(\w+)",/g, 'void (this.$1 ='),
  },
};

// The loader in dist/cli.js cannot supply `import()`.
const requireBuiltins = {
  name: 'require-builtins',
  renderChunk: (code) =>
    code.replace(/\bimport\(("(?:node:[\w/]+|fs\/promises|module)")\)/g, 'Promise.resolve(require($1))'),
};

// CommonJS, because starting Node's ES module loader costs every commit about 10 ms.
await build({
  input: {
    main: 'src/cli/main.ts',
    'command-line': 'src/cli/command-line.ts',
    index: 'src/index.ts',
    thread: 'src/engine/thread.ts',
  },
  platform: 'node',
  // cosmiconfig's loader for TypeScript names it, and is never called.
  external: ['typescript'],
  resolve: {
    mainFields: ['module', 'main'],
    alias: {
      '@secretlint/profiler': `${projectRoot}scripts/no-profiler.mjs`,
      jiti: `${projectRoot}node_modules/jiti/lib/jiti.cjs`,
      'web-tree-sitter': `${projectRoot}node_modules/web-tree-sitter/web-tree-sitter.cjs`,
    },
  },
  transform: { define: { ...buildConstants(), __BUNDLE_FOLDER__: '__dirname' }, target: 'node20' },
  plugins: [plainFields, requireBuiltins, license({ thirdParty: { output: 'dist/THIRD-PARTY-LICENSES.txt' } })],
  // Emscripten's loader has an `eval` for features that no grammar uses.
  checks: { pluginTimings: false, eval: false },
  output: {
    dir: 'dist',
    format: 'cjs',
    strict: true,
    comments: false,
    chunkFileNames: '[name]-[hash].js',
    // All that every commit loads is one file: finding and opening forty cost it 10 ms.
    codeSplitting: {
      groups: [
        { name: 'start', test: /src.(?:report.notice|support.(?:build|errors|words))\.ts$/, priority: 1 },
        { name: 'commit', test: /src.hooks.pre-commit\.ts$/ },
      ],
    },
  },
});
copyFileSync('scripts/loader.cjs', 'dist/cli.js');
chmodSync('dist/cli.js', 0o755);
await copyGrammars('dist/grammars');

// Only a package that others import needs the type declarations, and they take most of the time.
if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { stdio: 'inherit' });
  writeFileSync('dist/BUILD', buildConstants().__BUILD_ID__);
}
