import fc from 'fast-check';
import { Fault } from '../../../core/errors.ts';

/** `COTERIE_FUZZ=50` makes fifty times as many runs, from fresh seeds. Without it, every run is the same. */
const FACTOR = Number(process.env.COTERIE_FUZZ ?? 0);

const settings = (runs: number) => (FACTOR ? { numRuns: runs * FACTOR } : { numRuns: runs, seed: 1 });

/** Gives the distinct results of `check`, sorted, so that a test can show which outcomes its inputs reached. */
export async function forAll<T>(inputs: fc.Arbitrary<T>, check: (input: T) => unknown, runs = 300): Promise<unknown[]> {
  const results = new Set();
  await fc.assert(
    fc.asyncProperty(inputs, async (input) => void results.add(await check(input))),
    settings(runs),
  );
  return [...results].sort();
}

/** The result of `attempt`, or the code of its `Fault`. Any other error fails the test. */
export function orFault<T>(attempt: () => T): T | string {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Fault) return error.code;
    throw error;
  }
}

/** `'value'`, or the code of a `Fault`. */
export const verdict = (attempt: () => unknown): string =>
  orFault(() => {
    attempt();
    return 'value';
  });

export const shuffled = <T>(items: readonly T[]): fc.Arbitrary<T[]> =>
  fc.shuffledSubarray([...items], { minLength: items.length });

/** One for each value, byte and character. A shared object counts once, as it does in memory. */
export function footprint(value: unknown, seen = new Set()): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return 1 + value.length;
  if (typeof value !== 'object' || value === null || seen.has(value)) return 1;
  seen.add(value);
  return (value instanceof Set ? [...value] : Object.values(value)).reduce(
    (sum, inner) => sum + footprint(inner, seen),
    1,
  );
}
