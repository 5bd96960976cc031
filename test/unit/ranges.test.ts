import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holesIn, includes, intersect, rangesOf, sizeOf, subtract, union } from '../../core/ranges.ts';
import { forAll } from './support/property.ts';

const ALL = Array.from({ length: 40 }, (_, n) => n);
const loose = fc.array(
  fc.tuple(fc.nat(34), fc.integer({ min: -2, max: 5 })).map(([first, more]) => [first, first + more]),
);
const numbersIn = (ranges) => ALL.filter((n) => ranges.some(([first, last]) => first <= n && n <= last));

/** The one normal form of ascending numbers. */
const normal = (numbers) => {
  const lasts = numbers.filter((n) => !numbers.includes(n + 1));
  return numbers.filter((n) => !numbers.includes(n - 1)).map((first, index) => [first, lasts[index]]);
};

test('ranges behave as sets of numbers, and always come out in normal form', async () => {
  await forAll(fc.tuple(loose, loose), ([x, y]) => {
    const [a, b] = [numbersIn(x), numbersIn(y)];
    const [left, right] = [normal(a), normal(b)];
    expect(union(x, y)).toEqual(normal(numbersIn([...x, ...y])));
    expect(subtract(left, right)).toEqual(normal(a.filter((n) => !b.includes(n))));
    expect(intersect(left, right)).toEqual(normal(a.filter((n) => b.includes(n))));
    expect(holesIn(left)).toEqual(normal(ALL.filter((n) => n < a.at(-1) && !a.includes(n))));
    expect(rangesOf([...a, ...a].reverse())).toEqual(left);
    expect([sizeOf(left), ALL.filter((n) => includes(left, n))]).toEqual([a.length, a]);
  });
});

test('a range of trillions costs no more than a short one', () => {
  expect(sizeOf(subtract(union([[0, 2 ** 50]], [[5, 2 ** 40]]), [[1, 2 ** 50 - 1]]))).toBe(2);
});
