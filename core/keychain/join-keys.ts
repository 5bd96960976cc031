import { hasSecret } from './halves.ts';
import type { Key } from './key.ts';
import { joinOpenPgp } from './openpgp-packets.ts';

/** Of two copies of one key, makes one that has lost nothing of either. */
export function joinKeys(first: Key, second: Key): Key {
  if (first.type === 'openpgp' && second.type === 'openpgp') return joinOpenPgp(first, second);
  return hasSecret(first) ? first : second;
}
