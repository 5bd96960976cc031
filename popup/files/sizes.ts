import { locale } from '../text/t.ts';

const UNITS = ['kilobyte', 'megabyte', 'gigabyte'];

/** By steps of 1024, so that the largest file shows as 100 MB. */
export function sizeText(bytes: number): string {
  const step = Math.max(
    0,
    UNITS.findLastIndex((_, index) => bytes >= 1000 * 1024 ** index),
  );
  const value = bytes === 0 ? 0 : Math.max(0.1, bytes / 1024 ** (step + 1));
  return value.toLocaleString(locale, { style: 'unit', unit: UNITS[step], maximumFractionDigits: value < 10 ? 1 : 0 });
}
