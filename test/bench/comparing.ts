import { type Measurement, median } from './benchmark.ts';

export const once = <T>(make: () => T): (() => T) => {
  let made: T;
  return () => {
    made ??= make();
    return made;
  };
};

export function compare([ours, baseline]: number[][]): Measurement {
  const spread = (values: number[]) => `${Math.min(...values).toFixed(0)} to ${Math.max(...values).toFixed(0)}`;
  const notes =
    ours.length > 1 ? [`medians of ${ours.length}: ours ${spread(ours)}, the baseline ${spread(baseline)}`] : [];
  return { ours: median(ours), baseline: median(baseline), notes };
}

/** Each side goes first in every other round. Gives each side's results. */
export async function inTurns(sides, rounds: number, turn) {
  const results = sides.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const index of round % 2 ? [1, 0] : [0, 1]) results[index].push(await turn(sides[index], round));
  }
  return results;
}

export const pick = (results, field: string): Measurement =>
  compare(results.map((own) => own.map((result) => result[field])));
