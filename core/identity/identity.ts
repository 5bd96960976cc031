import { concatBytes } from '@noble/hashes/utils.js';
import type { Id } from '../codec.ts';
import { derive, hash } from '../crypto/hash.ts';
import { sealingPublicKey } from '../crypto/seal.ts';
import { signingPublicKey } from '../crypto/signature.ts';
import { CHAINS, winternitzPublicKey } from '../crypto/winternitz.ts';
import type { Random } from '../ports.ts';
import { type IdentityRecord, recordHash } from './record.ts';

/** What a browser holds of its owner's keys. */
export interface Identity {
  address: Id;
  record: IdentityRecord;
  signingSecret: Uint8Array;
  sealingSecret: Uint8Array;
  /** The 256 bits that the 24 words of the recovery phrase spell (BIP-39). */
  phrase: Uint8Array;
}

/** Derived when needed and never stored, so that only the phrase can hand a group over. */
export const phraseSecret = (phrase: Uint8Array, generation: number): Uint8Array =>
  derive('generation-phrase-key', phrase, generation);

function oneTimeKeyHash(phrase: Uint8Array, generation: number): Uint8Array {
  const secret = derive('generation-one-time-key', phrase, generation);
  const seed = derive('one-time-public-seed', secret);
  const starts = Array.from({ length: CHAINS }, (_, chain) => derive('one-time-chain', secret, chain));
  return hash('one-time-public-key', concatBytes(seed, winternitzPublicKey(starts, seed)));
}

export function identityFromPhrase(phrase: Uint8Array): Identity {
  const generation = 0;
  const signingSecret = derive('generation-signing-key', phrase, generation);
  const sealingSecret = derive('generation-sealing-key', phrase, generation);
  const record: IdentityRecord = {
    generation,
    signingKey: signingPublicKey(signingSecret),
    sealingKey: sealingPublicKey(sealingSecret),
    phraseKey: signingPublicKey(phraseSecret(phrase, generation)),
    oneTimeKeyHash: oneTimeKeyHash(phrase, generation),
  };
  return { address: recordHash(record), record, signingSecret, sealingSecret, phrase };
}

export const createIdentity = (random: Random): Identity => identityFromPhrase(random(32));
