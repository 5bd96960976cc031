/** A set of whole numbers as inclusive ranges: ascending, and neither overlapping nor touching. */
export type Range = readonly [first: number, last: number];
export type Ranges = readonly Range[];

/** Takes ranges in any order, so it also normalises what a peer sent. */
export function union(...sets: Ranges[]): Ranges {
  const sorted = sets
    .flat()
    .filter(([first, last]) => first <= last)
    .sort((a, b) => a[0] - b[0]);
  const merged: [number, number][] = [];
  for (const [first, last] of sorted) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function subtract(from: Ranges, removed: Ranges): Ranges {
  const rest: Range[] = [];
  let index = 0;
  for (const [first, last] of from) {
    let start = first;
    for (let cut = removed[index]; cut && cut[0] <= last; cut = removed[++index]) {
      if (cut[0] > start) rest.push([start, cut[0] - 1]);
      start = Math.max(start, cut[1] + 1);
      if (cut[1] > last) break;
    }
    if (start <= last) rest.push([start, last]);
  }
  return rest;
}

export const intersect = (a: Ranges, b: Ranges): Ranges => subtract(a, subtract(a, b));
export const rangesOf = (numbers: readonly number[]): Ranges => union(numbers.map((n) => [n, n]));
export const includes = (set: Ranges, n: number): boolean => set.some(([first, last]) => first <= n && n <= last);
export const sizeOf = (set: Ranges): number => set.reduce((sum, [first, last]) => sum + last - first + 1, 0);

/** The numbers missing below the set's highest. */
export const holesIn = (set: Ranges): Ranges => subtract([[0, set.at(-1)?.[1] ?? -1]], set);
