import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { quickStandIn } from './scripts/simulation-bundle.js';
import { LongestFirst } from './test/support/sequencer.ts';
import { THOROUGH } from './test/support/thorough.ts';

const IN_BROWSERS = ['test/browser/**/*.test.ts', 'test/**/*.browser.test.ts'];
const STORIES = 'test/stories/**/*.test.ts';
/** These are about traffic and what is shown, and spend most of their time on cryptography that they do not test. */
const QUICK_STORIES = THOROUGH
  ? []
  : [
      'test/stories/relays/*.test.ts',
      'test/stories/{alerts,approvals,approvals-cheats,backlog,ballot-cheats,ballots,chat,conversation,erasure,feeds,feed-keys,floods,links,nodes,polls,profiles,restoring-nodes,search}.test.ts',
    ];
/** These replace modules or globals, so each needs a process of its own. */
const MOCKING = ['test/{extension,lock,popup,scripts}/**/*.test.ts'];

// Only a hang should reach a limit, however busy the machine is.
const inNode = { testTimeout: 120_000, hookTimeout: 60_000, expect: { poll: { timeout: 30_000 } } };

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    // One more than the cores, since a browser test spends much of its time waiting.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    sequence: { sequencer: LongestFirst },
    projects: [
      {
        test: {
          ...inNode,
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: [...IN_BROWSERS, ...MOCKING, STORIES],
          isolate: false,
        },
      },
      { test: { ...inNode, name: 'mocking', include: MOCKING, exclude: IN_BROWSERS } },
      {
        test: {
          ...inNode,
          name: 'stories',
          include: [STORIES],
          exclude: QUICK_STORIES,
          setupFiles: 'test/simulation/unsigned-events.ts',
          isolate: false,
        },
      },
      {
        plugins: [{ name: 'quick-primitives', enforce: 'pre', resolveId: quickStandIn }],
        test: { ...inNode, name: 'quick-stories', include: QUICK_STORIES, isolate: false },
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
