import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { installDependencies } from './dependencies.js';
import { LOCAL, runAsScript, UserError } from './project.js';

/**
 * @param {string} flag
 * @param {string} text
 * @returns {number}
 */
function wholeNumber(flag, text) {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new UserError(`--${flag} takes a whole number from 1, not "${text}".`);
  return Number(text);
}

runAsScript(import.meta.url, async (args) => {
  const { values } = parseArgs({
    args,
    options: { seeds: { type: 'string', default: '200' }, from: { type: 'string', default: '1' } },
  });
  const [seeds, from] = [wholeNumber('seeds', values.seeds), wholeNumber('from', values.from)];
  installDependencies();
  const { bundleSeries } = await import('./simulation-bundle.js');
  const runner = join(LOCAL, 'simulation', 'series.mjs');
  await bundleSeries(runner);

  const totals = { runs: 0, failures: 0, messages: 0, secrets: 0 };
  const workers = Math.min(seeds, availableParallelism());
  await Promise.all(
    Array.from({ length: workers }, async (_, index) => {
      const range = [from + index, from + seeds - 1, workers].map(String);
      const child = spawn(process.execPath, ['--max-semi-space-size=64', runner, ...range], {
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      const closed = once(child, 'close');
      for await (const line of createInterface({ input: child.stdout })) {
        const { seed, failure, messages = 0, secrets = 0 } = JSON.parse(line);
        totals.messages += messages;
        totals.secrets += secrets;
        if (failure) {
          totals.failures++;
          console.log(`Seed ${seed}: ${failure}`);
        }
        if (++totals.runs % 500 === 0) console.log(`${totals.runs} of ${seeds}`);
      }
      await closed;
    }),
  );
  console.log(
    `${totals.messages} messages were sent. ${totals.secrets} times, one was tried with a removed member's keys.`,
  );
  console.log(`${totals.runs - totals.failures} passed, ${seeds - totals.runs + totals.failures} failed`);
  return totals.runs === seeds && totals.failures === 0 ? 0 : 1;
});
