import type { KeyFormat } from './format-names.ts';
import type { Key } from './key.ts';
import { sshKeyType } from './ssh-wire.ts';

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
