import { Fault } from '../errors.ts';
import { MAX_RELAY_URL_LENGTH } from '../limits.ts';

/** The form that a roster and an invite code may hold. A pattern, since URL parsers differ by browser. */
export const RELAY_URL = /^wss?:\/\/(?:[a-z0-9_.-]+|\[[0-9a-f:.]+\])(?::\d{1,5})?(?:\/[!-"$-~]*)?$/;

/** Turns what a person typed into one spelling. Throws `Fault('relay-address')` if it is no relay's address. */
export function normalizeRelayUrl(typed: string): string {
  const text = typed.trim().replace(/^http(s?):\/\//i, 'ws$1://');
  const full = text.includes('://') ? text : `wss://${text}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  const href = url?.pathname === '/' && !url.search ? url.href.replace(/\/$/, '') : url?.href;
  if (!href || !RELAY_URL.test(href) || href.length > MAX_RELAY_URL_LENGTH) throw new Fault('relay-address');
  return href;
}

export function normalizeRelayList(typed: readonly string[]): string[] {
  if (typed.length === 0) throw new Fault('relays-needed');
  return [...new Set(typed.map(normalizeRelayUrl))];
}
