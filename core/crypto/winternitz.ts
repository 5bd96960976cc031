import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';

/** W-OTS+ as RFC 8391 section 3.1 defines WOTSP-SHA2_256, at the all-zero OTS address. */

export const CHAINS = 67;
export const WINTERNITZ_BYTES = CHAINS * 32;
const STEPS = 15;
const F = 0;
const PRF = 3;

/** Section 5.1: the function's number as 32 bytes, then the key, then the message. */
function keyedHash(kind: number, key: Uint8Array, message: Uint8Array): Uint8Array {
  const prefix = new Uint8Array(32);
  prefix[31] = kind;
  return sha256(concatBytes(prefix, key, message));
}

/** Section 2.5: eight big-endian words, of which the last three are chain, hash and keyAndMask. */
function address(chain: number, step: number, keyAndMask: number): Uint8Array {
  const words = new Uint8Array(32);
  words[23] = chain;
  words[27] = step;
  words[31] = keyAndMask;
  return words;
}

/** Algorithm 2. */
function walk(start: Uint8Array, chain: number, from: number, to: number, seed: Uint8Array): Uint8Array {
  let value = start;
  for (let step = from; step < to; step++) {
    const mask = keyedHash(PRF, seed, address(chain, step, 1));
    const masked = value.map((byte, index) => byte ^ (mask[index] as number));
    value = keyedHash(F, keyedHash(PRF, seed, address(chain, step, 0)), masked);
  }
  return value;
}

/** The 32-byte message in base 16, then its checksum, without which anyone could walk a signature onward. */
function digitsOf(message: Uint8Array): number[] {
  const digits = [...message].flatMap((byte) => [byte >> 4, byte & 15]);
  const checksum = digits.reduce((sum, digit) => sum + STEPS - digit, 0);
  return [...digits, checksum >> 8, (checksum >> 4) & 15, checksum & 15];
}

/** Algorithm 4, from the 67 secret chain starts and the public seed. */
export function winternitzPublicKey(starts: readonly Uint8Array[], seed: Uint8Array): Uint8Array {
  return concatBytes(...starts.map((start, chain) => walk(start, chain, 0, STEPS, seed)));
}

/** Algorithm 5. A second message under one key lets anyone forge a third. */
export function winternitzSign(message: Uint8Array, starts: readonly Uint8Array[], seed: Uint8Array): Uint8Array {
  return concatBytes(
    ...digitsOf(message).map((digit, chain) => walk(starts[chain] as Uint8Array, chain, 0, digit, seed)),
  );
}

/** Algorithm 6: the only public key under which this signature holds. */
export function winternitzSigner(message: Uint8Array, signature: Uint8Array, seed: Uint8Array): Uint8Array {
  const part = (chain: number): Uint8Array => signature.subarray(chain * 32, (chain + 1) * 32);
  return concatBytes(...digitsOf(message).map((digit, chain) => walk(part(chain), chain, digit, STEPS, seed)));
}
