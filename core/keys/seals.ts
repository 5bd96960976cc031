import { equalBytes } from '@noble/ciphers/utils.js';
import { concatBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField, type Id, idBytes } from '../codec.ts';
import { hash } from '../crypto/hash.ts';
import { SEAL_OVERHEAD, seal, unseal } from '../crypto/seal.ts';
import type { Random } from '../ports.ts';

const HINT_BYTES = 8;

/** An epoch key for one holder. It needs no signature: only an epoch entry's commitment makes a key count. */
export const sealSchema = v.object({
  type: v.literal('seal'),
  hint: bytesField(HINT_BYTES),
  sealed: bytesField(SEAL_OVERHEAD + 32),
});

export type Seal = v.InferOutput<typeof sealSchema>;

/** Lets a holder pass over others' seals without trying to open each. */
export const hintFor = (group: Id, sealingKey: Uint8Array): Uint8Array =>
  hash('seal-hint', concatBytes(idBytes(group), sealingKey)).slice(0, HINT_BYTES);

export const sealsFor = (seals: readonly Seal[], group: Id, sealingKey: Uint8Array): Seal[] => {
  const hint = seals.length > 0 ? hintFor(group, sealingKey) : undefined;
  return seals.filter((candidate) => hint && equalBytes(candidate.hint, hint));
};

/** Gives nothing for a holder whose public key is no valid key, which harms only them. */
export function sealKey(group: Id, secret: Uint8Array, sealingKey: Uint8Array, random: Random): Seal | undefined {
  const sealed = seal(sealingKey, secret, idBytes(group), random);
  return sealed && { type: 'seal', hint: hintFor(group, sealingKey), sealed };
}

export const openSeal = (group: Id, { sealed }: Seal, sealingSecret: Uint8Array): Uint8Array | undefined =>
  unseal(sealingSecret, sealed, idBytes(group));
