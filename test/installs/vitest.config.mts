import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/installs/*.test.ts'],
    globalSetup: 'test/helpers/build.ts',
    setupFiles: 'test/helpers/setup.ts',
    testTimeout: 300_000,
    maxWorkers: '100%',
  },
});
