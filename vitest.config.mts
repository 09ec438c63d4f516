import { defineConfig } from 'vitest/config';
import { buildConstants } from './scripts/build-constants.mjs';

export default defineConfig({
  define: buildConstants(),
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/helpers/build.ts',
    setupFiles: 'test/helpers/setup.ts',
    testTimeout: 60_000,
    maxWorkers: '100%',
  },
});
