import { equalBytes } from '@noble/ciphers/utils.js';
import { concatBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField, encode, type Id } from '../codec.ts';
import { hash } from '../crypto/hash.ts';
import { SIGNATURE_BYTES, verify } from '../crypto/signature.ts';
import { WINTERNITZ_BYTES, winternitzSigner } from '../crypto/winternitz.ts';
import { type IdentityRecord, recordHash, recordSchema } from './record.ts';

/** The proofs that a later generation's keys are the same person's. Only the phrase can make either. */

/** As many as fit one entry. A group that has missed more recoveries must be joined anew. */
export const MAX_STEPS = 4;
/** Tells one recovery from another that, unaware of it, reached the same generation. */
export const recoveryField = bytesField(16);

/** A record, signed by the one-time key of the generation before. It ends that generation. */
export const stepSchema = v.strictObject({
  record: recordSchema,
  seed: bytesField(32),
  signature: bytesField(WINTERNITZ_BYTES),
});

/** Ties a record to the address in one step, by the phrase-only key of record 0. It serves for joining. */
export const originSchema = v.strictObject({
  first: recordSchema,
  endorsement: bytesField(SIGNATURE_BYTES),
  recovery: recoveryField,
});

export type Step = v.InferOutput<typeof stepSchema>;
export type Origin = v.InferOutput<typeof originSchema>;

/** Generation 0 needs no origin. */
export interface Credentials {
  record: IdentityRecord;
  origin: Origin | null;
}

export const successionDigest = (record: IdentityRecord): Uint8Array => hash('succession', encode(record));
export const oneTimeKeyHash = (seed: Uint8Array, publicKey: Uint8Array): Uint8Array =>
  hash('one-time-public-key', concatBytes(seed, publicKey));

export function followsFrom(start: IdentityRecord, steps: readonly Step[]): boolean {
  return steps.every(({ record, seed, signature }, index) => {
    const before = steps[index - 1]?.record ?? start;
    const signer = oneTimeKeyHash(seed, winternitzSigner(successionDigest(record), signature, seed));
    return record.generation === before.generation + 1 && equalBytes(signer, before.oneTimeKeyHash);
  });
}

export function isEndorsed({ record, origin }: Credentials): boolean {
  if (!origin || record.generation === 0) return !origin && record.generation === 0;
  const { first, endorsement } = origin;
  return first.generation === 0 && verify('endorsement', encode(record), endorsement, first.phraseKey);
}

/** To be believed only of credentials that are endorsed. */
export const addressIn = ({ record, origin }: Credentials): Id => recordHash(origin?.first ?? record);
