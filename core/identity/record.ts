import { bech32m } from '@scure/base';
import * as v from 'valibot';
import { bytesField, countField, encode, type Id, idBytes, toId } from '../codec.ts';
import { hash } from '../crypto/hash.ts';
import { SEALING_KEY_BYTES } from '../crypto/seal.ts';

/** The public half of one generation of a person's keys. */
export const recordSchema = v.strictObject({
  generation: countField,
  signingKey: bytesField(32),
  sealingKey: bytesField(SEALING_KEY_BYTES),
  phraseKey: bytesField(32),
  oneTimeKeyHash: bytesField(32),
});

export type IdentityRecord = v.InferOutput<typeof recordSchema>;

/** The hash of record 0 is the person's address. */
export const recordHash = (record: IdentityRecord): Id => toId(hash('record', encode(record)));

export const writeAddress = (address: Id): string => bech32m.encode('cot', bech32m.toWords(idBytes(address)));

/** The first address in a text whose checksum holds, whatever its letter case and line breaks. */
export function findAddress(text: string): Id | undefined {
  const letters = text.toLowerCase().replace(/[^a-z0-9]/g, '');
  for (const [written] of letters.matchAll(/cot1[ac-hj-np-z02-9]{58}/g)) {
    const words = bech32m.decodeUnsafe(written)?.words;
    const bytes = words && bech32m.fromWordsUnsafe(words);
    if (bytes) return toId(bytes);
  }
  return undefined;
}
