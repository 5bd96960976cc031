import { defineConfig } from 'vitest/config';

const IN_BROWSERS = ['test/browser/**/*.test.ts', 'test/**/*.browser.test.ts'];

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    projects: [
      {
        test: {
          name: 'node',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: [...IN_BROWSERS, 'test/bench/**'],
          // Only a hang should reach a limit, however busy the machine is.
          testTimeout: 60_000,
          hookTimeout: 60_000,
          expect: { poll: { timeout: 30_000 } },
          sequence: { groupOrder: 0 },
        },
      },
      {
        test: {
          name: 'browser',
          include: IN_BROWSERS,
          fileParallelism: false,
          testTimeout: 180_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 60_000, interval: 100 } },
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
