import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';

/** W-OTS+ public keys, as RFC 8391 section 3.1 defines WOTSP-SHA2_256, at the all-zero OTS address. */

export const CHAINS = 67;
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

/** Algorithm 4, from the 67 secret chain starts and the public seed. */
export function winternitzPublicKey(starts: readonly Uint8Array[], seed: Uint8Array): Uint8Array {
  const ends = starts.map((start, chain) => {
    let value = start;
    for (let step = 0; step < STEPS; step++) {
      const mask = keyedHash(PRF, seed, address(chain, step, 1));
      const masked = value.map((byte, index) => byte ^ (mask[index] as number));
      value = keyedHash(F, keyedHash(PRF, seed, address(chain, step, 0)), masked);
    }
    return value;
  });
  return concatBytes(...ends);
}
