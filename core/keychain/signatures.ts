import { equalBytes } from '@noble/curves/utils.js';
import { hmac } from '@noble/hashes/hmac.js';
import { Fault } from '../errors.ts';
import { curveBytes, isWeakCurve } from './curve-names.ts';
import { EDWARDS } from './curves.ts';
import { signEcdsa, verifyEcdsa } from './ecdsa.ts';
import { HASHES, type HashName, unshared } from './hashes.ts';
import type { EdwardsKey, Key } from './key.ts';
import { isEdwardsPoint } from './make-key.ts';
import { bitLength } from './numbers.ts';
import { signRsa, verifyRsa } from './rsa.ts';

export { HASH_NAMES, type HashName } from './hashes.ts';

/** EdDSA fixes its own hash and encoding, and ignores these. */
export interface SignatureOptions {
  /** SHA-256 unless given. SHA-1 only verifies. */
  hash?: HashName;
  /** The data is the digest. For ECDSA alone. */
  prehashed?: boolean;
  /** Of an ECDSA signature: DER unless given. */
  encoding?: 'der' | 'raw';
  /** Of an RSA signature: PKCS #1 v1.5 unless given. */
  padding?: 'pkcs1' | 'pss';
}

/** The key may be the user's identity key, and a file that starts so could be a certificate for a thief's device. */
const PROTOCOL_LABEL = /^coterie\/\d+\/[a-z-]+\0/;

/** Throws a `Fault` for a key that cannot make such a signature. */
export async function signBytes(key: Key, data: Uint8Array, options: SignatureOptions = {}): Promise<Uint8Array> {
  if (!('secret' in key) || !key.secret) throw new Fault('key-public-only');
  if (options.hash === 'sha1') throw new Fault('key-hash-weak');
  if (key.type === 'ec') return signEcdsa(key.curve, key.secret, data, options);
  if (options.prehashed) throw new Fault('key-unsuited');
  if (key.type === 'edwards') {
    if (PROTOCOL_LABEL.test(String.fromCharCode(...data.subarray(0, 64)))) throw new Fault('key-reserved-text');
    return EDWARDS[key.curve].sign(data, key.secret);
  }
  if (key.type === 'rsa') return signRsa(key, data, options);
  return hmac(HASHES[options.hash ?? 'sha256'], key.secret, data);
}

async function verifyEdwards({ curve, point }: EdwardsKey, data: Uint8Array, signature: Uint8Array): Promise<boolean> {
  if (signature.length !== 2 * curveBytes(curve) || !isEdwardsPoint(curve, point)) return false;
  // Many times faster where the browser has it.
  const native =
    curve === 'ed25519' &&
    (await crypto.subtle.importKey('raw', unshared(point), 'Ed25519', false, ['verify']).catch(() => undefined));
  if (native) return crypto.subtle.verify('Ed25519', native, unshared(signature), unshared(data));
  return EDWARDS[curve].verify(signature, data, point, { zip215: false });
}

/** A malformed signature is false. Throws a `Fault` only where the key and the options do not go together. */
export async function verifyBytes(
  key: Key,
  data: Uint8Array,
  signature: Uint8Array,
  options: SignatureOptions = {},
): Promise<boolean> {
  if (key.type === 'ec') return verifyEcdsa(key, data, signature, options);
  if (options.prehashed) throw new Fault('key-unsuited');
  if (key.type === 'edwards') return verifyEdwards(key, data, signature);
  if (key.type === 'rsa') return verifyRsa(key, data, signature, options);
  if (key.type === 'shared') return equalBytes(hmac(HASHES[options.hash ?? 'sha256'], key.secret, data), signature);
  throw new Fault('key-unsuited');
}

/** A curve under 224 bits, RSA under 2048, or a shared secret under the 256 that RFC 7518 asks for. */
export function isWeak(key: Key): boolean {
  if (key.type === 'ec') return isWeakCurve(key.curve);
  if (key.type === 'rsa') return bitLength(key.n) < 2048;
  return key.type === 'shared' && key.secret.length < 32;
}
