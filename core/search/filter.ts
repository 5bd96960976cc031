import { isUnspaced } from './words.ts';

/** A Bloom filter of words. It may let a term through that they lack, and never stops one that they have. */

const LONGEST_PREFIX = 10;
const PROBES = 4;
/** At a byte a feature, about one absent feature in forty gets through. A flood of words only makes that more. */
const MAX_BYTES = 16 * 1024;
const SEED = 0x811c9dc5;

/** FNV-1a. A collision costs a needless read and no more. */
const extend = (hash: number, unit: number): number => Math.imul(hash ^ unit, 0x01000193);

/** Hashes of each word's beginnings, or of its single and paired characters. A term's are among those of its match. */
export function featuresOf(words: readonly string[]): Set<number> {
  const features = new Set<number>();
  for (const word of words) {
    if (isUnspaced(word)) {
      for (let at = 0; at < word.length; at++) {
        const single = extend(SEED, word.charCodeAt(at));
        features.add(single);
        if (at + 1 < word.length) features.add(extend(single, word.charCodeAt(at + 1)));
      }
    } else {
      for (let at = 0, hash = SEED; at < Math.min(word.length, LONGEST_PREFIX); at++) {
        hash = extend(hash, word.charCodeAt(at));
        features.add(hash);
      }
    }
  }
  return features;
}

function bitOf(feature: number, probe: number, filter: Uint8Array): number {
  const seeded = feature + Math.imul(probe, 0x9e3779b9);
  const mixed = Math.imul(seeded ^ (seeded >>> 16), 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 3) % (filter.length * 8);
}

export function makeFilter(features: ReadonlySet<number>): Uint8Array {
  const filter = new Uint8Array(Math.min(MAX_BYTES, features.size + 1));
  for (const feature of features) {
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = bitOf(feature, probe, filter);
      filter[bit >> 3] = (filter[bit >> 3] as number) | (1 << (bit & 7));
    }
  }
  return filter;
}

export function mayHold(filter: Uint8Array, features: ReadonlySet<number>): boolean {
  for (const feature of features) {
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = bitOf(feature, probe, filter);
      if (((filter[bit >> 3] as number) & (1 << (bit & 7))) === 0) return false;
    }
  }
  return true;
}
