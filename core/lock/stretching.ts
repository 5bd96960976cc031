import { argon2idAsync } from '@noble/hashes/argon2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField } from '../codec.ts';
import type { Random, StretchingCost } from '../ports.ts';

/** The memory and passes of RFC 9106's second choice (section 4), in one lane because there is one thread. */
export const STRETCHING_COST: StretchingCost = { kibibytes: 64 * 1024, passes: 3 };

const SALT_BYTES = 16;
const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

/** The bounds keep a damaged header from taking all memory, or for ever. */
export const stretchingField = v.object({
  method: v.literal('argon2id'),
  kibibytes: between(8, 512 * 1024),
  passes: between(1, 16),
  salt: bytesField(SALT_BYTES),
});

export type Stretching = v.InferOutput<typeof stretchingField>;

/** What a passphrase gives: the key that wraps the vault key, and how it was made. */
export interface Wrapping {
  key: Uint8Array;
  stretching: Stretching;
}

export function newStretching({ kibibytes, passes }: StretchingCost, random: Random): Stretching {
  return { method: 'argon2id', kibibytes, passes, salt: random(SALT_BYTES) };
}

/** Keyboards differ in how they spell one character, so the passphrase is put in NFKC first. */
export async function stretch(passphrase: string, stretching: Stretching): Promise<Wrapping> {
  const { kibibytes, passes, salt } = stretching;
  const bytes = utf8ToBytes(passphrase.normalize('NFKC'));
  return { key: await argon2idAsync(bytes, salt, { m: kibibytes, t: passes, p: 1, dkLen: 32 }), stretching };
}
