import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { base64nopad } from '@scure/base';
import { encode } from '../codec.ts';
import { hash } from '../crypto/hash.ts';
import { writeSpki } from './der-write.ts';
import type { Key } from './key.ts';
import { writeNpub } from './one-line-keys.ts';
import { sshKeyType, sshPublicKeyBlob } from './ssh-wire.ts';

const SAFETY_DIGITS = 40;

/** What makes a key the key that it is, whatever its file, name or private half. */
function essence(key: Key): unknown[] {
  switch (key.type) {
    case 'ec':
    case 'edwards':
      return [key.type, key.curve, key.point];
    case 'rsa':
      return [key.type, key.n, key.e];
    case 'shared':
      return [key.type, key.secret];
    case 'security-key':
      return [key.type, key.application, essence(key.key)];
    case 'openpgp':
      return [key.type, key.fingerprints[0]];
    case 'minisign':
      return [key.type, key.keyId, key.point];
    case 'nostr':
      return [key.type, key.point];
    case 'bitcoin':
      return [key.type, key.address];
  }
}

/** A hash of the public half, in 64 hex digits. */
export const keyId = (key: Key): string => bytesToHex(hash('key-id', encode(essence(key))));

export const sameKey = (a: Key, b: Key): boolean => keyId(a) === keyId(b);

/** Eight groups of five digits, or 132 bits of the id. It depends on the key alone, so both people see the same. */
export function safetyNumber(key: Key): string {
  const digits = (BigInt(`0x${keyId(key)}`) % 10n ** BigInt(SAFETY_DIGITS)).toString().padStart(SAFETY_DIGITS, '0');
  return digits.replace(/\d{5}(?!$)/g, '$& ');
}

/** As the key's own tool prints it. For a curve that `ssh-keygen` lacks, OpenSSL's SHA-256 of the public key in DER. */
export function fingerprintOf(key: Key): string {
  if (key.type === 'openpgp') return key.fingerprints[0] ?? '';
  if (key.type === 'minisign') return bytesToHex(key.keyId.toReversed()).toUpperCase();
  if (key.type === 'nostr') return writeNpub(key);
  if (key.type === 'bitcoin') return key.address;
  if (key.type === 'shared') return keyId(key).slice(0, 16);
  if (key.type === 'security-key' || sshKeyType(key))
    return `SHA256:${base64nopad.encode(sha256(sshPublicKeyBlob(key)))}`;
  return bytesToHex(sha256(writeSpki(key)));
}
