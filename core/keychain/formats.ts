import type { Key } from './key.ts';
import { sshKeyType } from './ssh-wire.ts';

/** `native` is the one form that an OpenPGP, minisign or Nostr key or a Bitcoin address has. */
export const KEY_FORMATS = ['pkcs8', 'sec1', 'spki', 'openssh', 'jwk', 'raw', 'native'] as const;
export type KeyFormat = (typeof KEY_FORMATS)[number];

export const takesPassphrase = (format: KeyFormat): boolean => format === 'pkcs8' || format === 'openssh';
export const takesDer = (format: KeyFormat): boolean => format === 'pkcs8' || format === 'sec1' || format === 'spki';

/** The formats that can hold a half of this key, the most useful first. */
export function formatsFor(key: Key, half: 'public' | 'private'): KeyFormat[] {
  const openssh: KeyFormat[] = sshKeyType(key) ? ['openssh'] : [];
  if (key.type === 'shared') return half === 'private' ? ['jwk', 'raw'] : [];
  if (key.type !== 'ec' && key.type !== 'edwards' && key.type !== 'rsa') {
    return half === 'private' ? [] : [openssh[0] ?? 'native'];
  }
  const others: KeyFormat[] = key.type === 'rsa' ? ['jwk'] : ['jwk', 'raw'];
  if (half === 'public') return [...openssh, 'spki', ...others];
  if (!key.secret) return [];
  return key.type === 'ec' ? ['pkcs8', ...openssh, 'sec1', ...others] : ['pkcs8', ...openssh, ...others];
}
