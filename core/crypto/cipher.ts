import { xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { concatBytes } from '@noble/hashes/utils.js';
import type { Random } from '../ports.ts';

const NONCE_BYTES = 24;
export const CIPHER_OVERHEAD = NONCE_BYTES + 16;

/** XChaCha20-Poly1305, whose nonce is long enough to be random for any number of writers. */
export function encrypt(key: Uint8Array, plain: Uint8Array, bound: Uint8Array, random: Random): Uint8Array {
  const nonce = random(NONCE_BYTES);
  return concatBytes(nonce, xchacha20poly1305(key, nonce, bound).encrypt(plain));
}

/** Gives nothing unless `data` was made with this key and these bound bytes. */
export function decrypt(key: Uint8Array, data: Uint8Array, bound: Uint8Array): Uint8Array | undefined {
  try {
    return xchacha20poly1305(key, data.subarray(0, NONCE_BYTES), bound).decrypt(data.subarray(NONCE_BYTES));
  } catch {
    return undefined;
  }
}
