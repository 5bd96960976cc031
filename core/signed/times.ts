import type { Check } from './format.ts';
import type { Caveat } from './verdict.ts';

export const DEFAULT_LEEWAY_SECONDS = 60;

/** The last moment that a date can hold. */
const LAST_TIME = 8.64e15;

export const fromSeconds = (seconds: number | undefined): number | null =>
  seconds === undefined ? null : Math.max(-LAST_TIME, Math.min(LAST_TIME, Math.round(seconds * 1000)));

/** RFC 7519 sections 4.1.4 and 4.1.5: valid from the start, and up to but not at the end. */
export function timeCaveats(from: number | null, until: number | null, { now, leewaySeconds }: Check): Caveat[] {
  if (until !== null && now - leewaySeconds * 1000 >= until) return ['expired'];
  return from !== null && now + leewaySeconds * 1000 < from ? ['not-yet-valid'] : [];
}
