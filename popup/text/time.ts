import { locale, t } from './t.ts';

const DAY = 24 * 60 * 60 * 1000;

/** Formats are slow to make, so each waits until it is needed. */
function format(options: Intl.DateTimeFormatOptions): (time: number) => string {
  let made: Intl.DateTimeFormat | undefined;
  return (time) => {
    // Times come from other people's clocks, and may lie outside what a date can hold.
    if (Number.isNaN(new Date(time).getTime())) return '';
    made ??= new Intl.DateTimeFormat(locale, options);
    return made.format(time);
  };
}

export const clockTime = format({ timeStyle: 'short' });
export const dateAndTime = format({ dateStyle: 'medium', timeStyle: 'short' });
const weekday = format({ weekday: 'short' });
const dayAndMonth = format({ day: 'numeric', month: 'short' });
const dayInYear = format({ weekday: 'long', day: 'numeric', month: 'long' });
const fullDate = format({ dateStyle: 'medium' });

function daysAgo(time: number): number {
  return Math.round((new Date().setHours(0, 0, 0, 0) - new Date(time).setHours(0, 0, 0, 0)) / DAY);
}

function isThisYear(time: number): boolean {
  return new Date(time).getFullYear() === new Date().getFullYear();
}

export function dayHeading(time: number): string {
  const days = daysAgo(time);
  if (days === 0) return t('today');
  if (days === 1) return t('yesterday');
  return isThisYear(time) ? dayInYear(time) : fullDate(time);
}

export function briefTime(time: number): string {
  const days = daysAgo(time);
  if (days === 0) return clockTime(time);
  if (days > 0 && days < 7) return weekday(time);
  return isThisYear(time) ? dayAndMonth(time) : fullDate(time);
}
