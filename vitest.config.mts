import { defineConfig } from 'vitest/config';
import { buildConstants, projectRoot } from './scripts/build-constants.mjs';

export default defineConfig({
  define: { ...buildConstants(), __BUNDLE_FOLDER__: JSON.stringify(`${projectRoot}dist`) },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/installs', '**/node_modules'],
    globalSetup: 'test/helpers/build.ts',
    setupFiles: 'test/helpers/setup.ts',
    testTimeout: 60_000,
    maxWorkers: '100%',
    // Files share their process, so the bundle and the grammars are loaded and compiled once.
    isolate: false,
  },
});
