import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { LongestFirst } from './test/support/sequencer.ts';

const IN_BROWSERS = ['test/browser/**/*.test.ts', 'test/**/*.browser.test.ts'];
const STORIES = 'test/stories/**/*.test.ts';

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    // One more than the cores, since a browser test spends much of its time waiting.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    sequence: { sequencer: LongestFirst },
    projects: [
      {
        test: {
          name: 'node',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: [...IN_BROWSERS, 'test/bench/**', STORIES],
          // Only a hang should reach a limit, however busy the machine is.
          testTimeout: 60_000,
          hookTimeout: 60_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
      {
        test: {
          name: 'stories',
          include: [STORIES],
          // Each has a world of its own, so they can share one loading of the core.
          isolate: false,
          setupFiles: 'test/simulation/unsigned-events.ts',
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'browser',
          include: IN_BROWSERS,
          globalSetup: 'test/support/builds.ts',
          testTimeout: 180_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 60_000, interval: 100 } },
        },
      },
    ],
  },
});
