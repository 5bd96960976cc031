import { equalBytes } from '@noble/ciphers/utils.js';
import * as v from 'valibot';
import { bytesField, countField, encode, type Id, listField, parse } from '../codec.ts';
import { derive } from '../crypto/hash.ts';
import { sealingPublicKey } from '../crypto/seal.ts';
import { sign, signingPublicKey } from '../crypto/signature.ts';
import { CHAINS, winternitzPublicKey, winternitzSign } from '../crypto/winternitz.ts';
import { Fault } from '../errors.ts';
import type { Random } from '../ports.ts';
import {
  addressIn,
  isEndorsed,
  MAX_STEPS,
  oneTimeKeyHash,
  originSchema,
  type Step,
  stepSchema,
  successionDigest,
} from './lineage.ts';
import { type IdentityRecord, recordHash, recordSchema } from './record.ts';

const secret = bytesField(32);

const identitySchema = v.object({
  record: recordSchema,
  origin: v.nullable(originSchema),
  /** The latest steps that lead to `record`, and the sealing secrets that they ended. */
  steps: listField(stepSchema, MAX_STEPS),
  earlierSealingSecrets: listField(secret, MAX_STEPS),
  /** The time after which the recovery undoes what the earlier devices did. */
  undoAfter: v.nullable(countField),
  signingSecret: secret,
  sealingSecret: secret,
  ledgerSecret: secret,
  /** The 256 bits that the 24 words spell (BIP-39), until the user has saved them. */
  phrase: v.nullable(secret),
});

/** What a browser holds of its owner's keys. */
export type Identity = v.InferOutput<typeof identitySchema> & { address: Id };

/** Derived when needed and never stored, so that only the phrase can hand a group over. */
export const phraseSecret = (phrase: Uint8Array, generation: number): Uint8Array =>
  derive('generation-phrase-key', phrase, generation);

export const ledgerSecretAt = (phrase: Uint8Array, generation: number): Uint8Array =>
  derive('generation-ledger-key', phrase, generation);

const signingSecretAt = (phrase: Uint8Array, generation: number): Uint8Array =>
  derive('generation-signing-key', phrase, generation);

const sealingSecretAt = (phrase: Uint8Array, generation: number): Uint8Array =>
  derive('generation-sealing-key', phrase, generation);

function oneTimeKey(phrase: Uint8Array, generation: number): { seed: Uint8Array; starts: Uint8Array[] } {
  const key = derive('generation-one-time-key', phrase, generation);
  const starts = Array.from({ length: CHAINS }, (_, chain) => derive('one-time-chain', key, chain));
  return { seed: derive('one-time-public-seed', key), starts };
}

function recordAt(phrase: Uint8Array, generation: number): IdentityRecord {
  const { seed, starts } = oneTimeKey(phrase, generation);
  return {
    generation,
    signingKey: signingPublicKey(signingSecretAt(phrase, generation)),
    sealingKey: sealingPublicKey(sealingSecretAt(phrase, generation)),
    phraseKey: signingPublicKey(phraseSecret(phrase, generation)),
    oneTimeKeyHash: oneTimeKeyHash(seed, winternitzPublicKey(starts, seed)),
  };
}

/** The phrase fixes the next record, so however often this runs, the one-time key signs one message. */
function stepFrom(phrase: Uint8Array, generation: number): Step {
  const record = recordAt(phrase, generation + 1);
  const { seed, starts } = oneTimeKey(phrase, generation);
  return { record, seed, signature: winternitzSign(successionDigest(record), starts, seed) };
}

const secretsAt = (
  phrase: Uint8Array,
  generation: number,
): Pick<Identity, 'signingSecret' | 'sealingSecret' | 'ledgerSecret'> => ({
  signingSecret: signingSecretAt(phrase, generation),
  sealingSecret: sealingSecretAt(phrase, generation),
  ledgerSecret: ledgerSecretAt(phrase, generation),
});

export function identityFromPhrase(phrase: Uint8Array): Identity {
  const record = recordAt(phrase, 0);
  const past = { origin: null, steps: [], earlierSealingSecrets: [], undoAfter: null };
  return { address: recordHash(record), record, ...past, ...secretsAt(phrase, 0), phrase };
}

export const createIdentity = (random: Random): Identity => identityFromPhrase(random(32));

/** `generation` is at least 1. The phrase is not kept. */
export function recoverIdentity(
  phrase: Uint8Array,
  generation: number,
  undoAfter: number | null,
  random: Random,
): Identity {
  const count = Math.min(generation, MAX_STEPS);
  const ended = Array.from({ length: count }, (_, index) => generation - count + index);
  const steps = ended.map((earlier) => stepFrom(phrase, earlier));
  const { record } = steps.at(-1) as Step;
  const first = recordAt(phrase, 0);
  const endorsement = sign('endorsement', encode(record), phraseSecret(phrase, 0));
  return {
    address: recordHash(first),
    record,
    origin: { first, endorsement, recovery: random(16) },
    steps,
    earlierSealingSecrets: ended.map((earlier) => sealingSecretAt(phrase, earlier)),
    undoAfter,
    ...secretsAt(phrase, generation),
    phrase: null,
  };
}

export const isPhraseOf = (phrase: Uint8Array, { record }: Pick<Identity, 'record'>): boolean =>
  equalBytes(signingPublicKey(phraseSecret(phrase, record.generation)), record.phraseKey);

/** For an identity from another device or a backup. Throws `Fault('malformed')` unless its parts belong together. */
export function readIdentity(value: unknown): Identity {
  const identity = parse(identitySchema, value);
  const { record, signingSecret, sealingSecret, phrase } = identity;
  const sound =
    isEndorsed(identity) &&
    equalBytes(signingPublicKey(signingSecret), record.signingKey) &&
    equalBytes(sealingPublicKey(sealingSecret), record.sealingKey) &&
    (!phrase || isPhraseOf(phrase, identity));
  if (!sound) throw new Fault('malformed', 'the keys do not belong together');
  return { ...identity, address: addressIn(identity) };
}
