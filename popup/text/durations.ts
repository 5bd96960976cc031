import { locale } from './t.ts';

const UNITS = [
  ['week', 7 * 24 * 3600],
  ['day', 24 * 3600],
  ['hour', 3600],
  ['minute', 60],
] as const;

/** In the largest unit that it is a whole number of. */
export function duration(seconds: number): string {
  const [unit, size] = UNITS.find(([, length]) => seconds % length === 0) ?? ['second', 1];
  return (seconds / size).toLocaleString(locale, { style: 'unit', unit, unitDisplay: 'long' });
}
