import { CURVE_FACTS } from './curve-names.ts';
import type { Key } from './key.ts';
import { bitLength } from './numbers.ts';

const KINDS = { shared: 'HMAC', openpgp: 'OpenPGP', minisign: 'minisign', nostr: 'Nostr', bitcoin: 'Bitcoin' };

/** A proper name, the same in every language. */
export function kindOf(key: Key): string {
  if (key.type === 'ec' || key.type === 'edwards') return CURVE_FACTS[key.curve].label;
  if (key.type === 'rsa') return `RSA-${bitLength(key.n)}`;
  return key.type === 'security-key' ? `${kindOf(key.key)}-SK` : KINDS[key.type];
}
