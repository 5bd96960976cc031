import { hexToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField, countField, decode, encode, hexField, type Id, idBytes, idField, textField } from '../codec.ts';
import { labelled } from '../crypto/contexts.ts';
import { SEAL_OVERHEAD, seal, unseal } from '../crypto/seal.ts';
import { SIGNATURE_BYTES, sign, verify } from '../crypto/signature.ts';
import { Fault } from '../errors.ts';
import type { Identity } from '../identity/identity.ts';
import { addressIn, isEndorsed, originSchema } from '../identity/lineage.ts';
import { type IdentityRecord, recordSchema } from '../identity/record.ts';
import { INVITE_SECRET_BYTES, type InviteCode, MARK_BYTES } from '../invite/code.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';
import type { Random } from '../ports.ts';
import { relaysField } from '../roster/acts.ts';

const MAX_BODY_BYTES = 4096;
const MAX_SEALED_BYTES = 12 * 1024;

/** Each of the three layers passes over fields that it does not know. The outer one is read before any costly work. */
const outerSchema = v.object({ generation: countField, sealed: bytesField(SEAL_OVERHEAD, MAX_SEALED_BYTES) });

const signedSchema = v.object({
  record: recordSchema,
  origin: v.nullable(originSchema),
  body: bytesField(1, MAX_BODY_BYTES),
  signature: bytesField(SIGNATURE_BYTES),
});

const bodySchema = v.object({
  kind: v.picklist(['pair', 'group']),
  name: v.pipe(textField(MAX_NAME_LENGTH), v.minLength(1)),
  title: textField(MAX_NAME_LENGTH),
  expires: countField,
  code: v.object({
    group: idField,
    mark: hexField(MARK_BYTES),
    secret: bytesField(INVITE_SECRET_BYTES),
    relays: relaysField,
  }),
  instead: v.nullable(idField),
  answerable: v.boolean(),
});

export interface Invitation {
  kind: 'pair' | 'group';
  /** The sender's name and the group's, as the sender gives them. */
  name: string;
  title: string;
  expires: number;
  code: InviteCode;
  /** The receiver's own new pair, which this one is to replace. */
  instead: Id | null;
  /** The sender's own inbox is on. */
  answerable: boolean;
}

export interface Letter extends Invitation {
  from: Id;
  /** Of the sender's keys. */
  generation: number;
}

/** It names the receiver, so they cannot pass the letter on as one that was written to someone else. */
export const signedBytes = (from: Id, to: Id, body: Uint8Array): Uint8Array =>
  encode([idBytes(from), idBytes(to), body]);

export const boundTo = (address: Id): Uint8Array => labelled('letter-seal', idBytes(address));

/** Gives nothing for a record whose sealing key is no valid key. */
export function writeLetter(
  sender: Identity,
  to: Id,
  { generation, sealingKey }: IdentityRecord,
  { code, instead, ...rest }: Invitation,
  random: Random,
): Uint8Array | undefined {
  const body = encode({
    ...rest,
    code: { ...code, group: idBytes(code.group), mark: hexToBytes(code.mark) },
    instead: instead && idBytes(instead),
  });
  const signature = sign('letter-signature', signedBytes(sender.address, to, body), sender.signingSecret);
  const { record, origin } = sender;
  const sealed = seal(sealingKey, encode({ record, origin, body, signature }), boundTo(to), random);
  return sealed && encode({ generation, sealed });
}

/** Also opens what was sealed to the keys from before a recovery. Throws `Fault('malformed')`, with the reason. */
export function readLetter(payload: Uint8Array, receiver: Identity): Letter {
  const { generation, sealed } = decode(outerSchema, payload);
  const secrets = [receiver.sealingSecret, ...receiver.earlierSealingSecrets.toReversed()];
  const secret = secrets[receiver.record.generation - generation];
  const plain = secret && unseal(secret, sealed, boundTo(receiver.address));
  if (!plain) throw new Fault('malformed', 'not sealed to these keys');
  const signed = decode(signedSchema, plain);
  const invitation = decode(bodySchema, signed.body);
  if (!isEndorsed(signed)) throw new Fault('malformed', 'the keys are not those of the address');
  const from = addressIn(signed);
  const text = signedBytes(from, receiver.address, signed.body);
  if (!verify('letter-signature', text, signed.signature, signed.record.signingKey)) {
    throw new Fault('malformed', 'not signed for this receiver');
  }
  return { ...invitation, from, generation: signed.record.generation };
}
