import { randomRun } from './random-run.ts';

/** Runs the seeds from the first argument to the second, in steps of the third, and prints a JSON line for each. */

const [first, last, step = 1] = process.argv.slice(2, 5).map(Number);
for (let seed = first; seed <= last; seed += step) {
  const result = await randomRun(seed).catch((error) => ({ failure: error.message.split('\n')[0] }));
  console.log(JSON.stringify({ seed, ...result }));
  if (result.failure && process.argv.includes('--until-failure')) break;
}
