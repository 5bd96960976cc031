import { mapHashToField } from '@noble/curves/abstract/modular.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { labelled } from '../crypto/contexts.ts';
import type { Random } from '../ports.ts';
import { type Curve, curveBytes, isEdwards } from './curve-names.ts';
import { pointsOf } from './curves.ts';
import type { EcKey, EdwardsKey } from './key.ts';
import { ecKey, edwardsKey } from './make-key.ts';
import { fromNumber, toNumber } from './numbers.ts';

export function generateKey(curve: Curve, random: Random): EcKey | EdwardsKey {
  if (isEdwards(curve)) return edwardsKey(curve, { secret: random(curveBytes(curve)) });
  // Twice the length leaves no bias that could be measured (FIPS 186-5, appendix A.2.1).
  return ecKey(curve, { secret: mapHashToField(random(2 * curveBytes(curve)), pointsOf(curve).Fn.ORDER) });
}

function* seedStream(seed: string): Generator<number, never> {
  for (let counter = 0; ; counter++) yield* sha256(utf8ToBytes(`prng-${counter}-${seed}`));
}

/**
 * On an ECDSA curve, the key that python-ecdsa's `randrange_from_seed__trytryagain` gives for the same text.
 * Nothing is stretched, so the seed must be as hard to guess as a key.
 */
export function keyFromSeed(curve: Curve, seed: string): EcKey | EdwardsKey {
  if (isEdwards(curve)) {
    const info = labelled('key-from-seed', utf8ToBytes(curve));
    return edwardsKey(curve, { secret: hkdf(sha256, utf8ToBytes(seed), undefined, info, curveBytes(curve)) });
  }
  const { ORDER, BITS } = pointsOf(curve).Fn;
  // It counts the order's bits in floating point, and so finds one more in an order just under a power of two.
  const bits = Number(ORDER) === 2 ** BITS ? BITS + 1 : BITS;
  const stream = seedStream(seed);
  for (;;) {
    const drawn = Uint8Array.from({ length: Math.ceil(bits / 8) }, () => stream.next().value);
    const guess = BigInt.asUintN(bits, toNumber(drawn)) + 1n;
    if (guess < ORDER) return ecKey(curve, { secret: fromNumber(guess) });
  }
}
