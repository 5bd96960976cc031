import { wordlist } from '@scure/bip39/wordlists/english.js';
import * as v from 'valibot';
import { bytesField, decode, encode, type Id, idBytes, idField } from '../codec.ts';
import { hash } from '../crypto/hash.ts';
import { Fault, unlessFault } from '../errors.ts';
import { type IdentityRecord, recordHash } from '../identity/record.ts';
import { END_MARK, findSpelt, spell } from '../invite/spelling.ts';
import { relaysField } from '../roster/acts.ts';

export const PAIRING_SECRET_BYTES = 16;
const KEYS_MARK_BYTES = 16;
const VERSION = 1;
const START = 'coterie-link:';
/** 66 bits: too many to match by trying keys in the minutes that a code lasts. */
const WORDS = 6;

/** It opens a mailbox and names the person. It holds no key, so whoever sees it can only ask. */
export interface PairingCode {
  secret: Uint8Array;
  address: Id;
  /** Names the current generation, so that the thief of an earlier one cannot answer in the person's place. */
  keys: Uint8Array;
  relays: readonly string[];
}

const payloadSchema = v.tuple([
  v.literal(VERSION),
  bytesField(PAIRING_SECRET_BYTES),
  idField,
  bytesField(KEYS_MARK_BYTES),
  relaysField,
]);

export const markOfKeys = (record: IdentityRecord): Uint8Array => idBytes(recordHash(record)).slice(0, KEYS_MARK_BYTES);

export function writePairingCode({ secret, address, keys, relays }: PairingCode): string {
  const data = encode([VERSION, secret, idBytes(address), keys, relays]);
  return START + spell('pairing-checksum', data) + END_MARK;
}

/** Ignores letter case, line breaks and the text around it. Throws `Fault('pairing-code')`. */
export function readPairingCode(pasted: string): PairingCode {
  const data = findSpelt('pairing-checksum', START, pasted);
  const payload = data && unlessFault(() => decode(payloadSchema, data));
  // Every flaw has the same remedy: copy the code again.
  if (!payload) throw new Fault('pairing-code');
  const [, secret, address, keys, relays] = payload;
  return { secret, address, keys, relays };
}

/** What both screens show. They agree only if the keys will be sealed to the browser that the user is looking at. */
export function pairingWords({ secret, address, keys }: PairingCode, sealingKey: Uint8Array, label: string): string[] {
  const digest = new DataView(
    hash('pairing-words', encode([secret, idBytes(address), keys, sealingKey, label])).buffer,
  );
  return Array.from({ length: WORDS }, (_, index) => wordlist[digest.getUint16(index * 2) % wordlist.length] as string);
}
