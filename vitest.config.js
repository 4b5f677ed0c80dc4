import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    // The limits only catch a hang. No test measures time.
    testTimeout: 300_000,
    hookTimeout: 120_000,
    // The compiled package runs as Node runs it, so that its threads and its addon load as they do for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
