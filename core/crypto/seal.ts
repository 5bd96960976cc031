import { concatBytes } from '@noble/hashes/utils.js';
import { ml_kem768_x25519 as xWing } from '@noble/post-quantum/hybrid.js';
import type { Random } from '../ports.ts';
import { CIPHER_OVERHEAD, decrypt, encrypt } from './cipher.ts';
import { derive } from './hash.ts';

export const SEALING_KEY_BYTES = 1216;
const CAPSULE_BYTES = 1120;
export const SEAL_OVERHEAD = CAPSULE_BYTES + CIPHER_OVERHEAD;

export const sealingPublicKey = (secret: Uint8Array): Uint8Array => xWing.keygen(secret).publicKey;

/** Encrypts to an X-Wing public key. Gives nothing for bytes that are no such key. */
export function seal(
  publicKey: Uint8Array,
  plain: Uint8Array,
  bound: Uint8Array,
  random: Random,
): Uint8Array | undefined {
  const noise = random(64);
  try {
    const { cipherText, sharedSecret } = xWing.encapsulate(publicKey, noise);
    return concatBytes(cipherText, encrypt(derive('seal-key', sharedSecret), plain, bound, random));
  } catch {
    return undefined;
  }
}

/** Gives nothing unless `sealed` was made for this secret's public key and these bound bytes. */
export function unseal(secret: Uint8Array, sealed: Uint8Array, bound: Uint8Array): Uint8Array | undefined {
  try {
    const shared = xWing.decapsulate(sealed.subarray(0, CAPSULE_BYTES), secret);
    return decrypt(derive('seal-key', shared), sealed.subarray(CAPSULE_BYTES), bound);
  } catch {
    return undefined;
  }
}
