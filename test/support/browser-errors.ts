import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { ORIGINS } from '../../scripts/launch.js';
import type { Target } from '../../scripts/manifest.js';

/** The browser's own notes on a relay that is down, which the extension handles. */
const RELAY_DOWN = /WebSocket connection to|connection to the server at ws|connection to ws\S+ was interrupted/;

/** Chromium's answers to a call that is under way as it ends the worker, or itself. */
const WORKER_ENDED = /"Error: (?:No SW|The browser is shutting down\.)"/;

const IS_ERROR: Record<Target, (line: string) => boolean> = {
  // Chromium's log gives no level, and the extension writes nothing but errors to the console.
  chromium: (line) => line.includes(`", source: ${ORIGINS.chromium}`),
  firefox: (line) => /^(JavaScript error|console\.error):/.test(line) && line.includes(ORIGINS.firefox),
};

/**
 * Reads the errors of the extension's pages and background from the browser's output. A debugger would
 * keep the worker awake, and would miss what happens while it starts.
 */
export function collectErrors(target: Target, browser: ChildProcess, errors: string[]): void {
  for (const input of [browser.stdout, browser.stderr]) {
    if (!input) continue;
    createInterface({ input }).on('line', (line) => {
      if (IS_ERROR[target](line) && !RELAY_DOWN.test(line) && !WORKER_ENDED.test(line)) errors.push(line);
    });
  }
}
