import { equalBytes } from '@noble/ciphers/utils.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { base32crockford } from '@scure/base';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import * as v from 'valibot';
import { bytesField, decode, encode, type Id, idBytes, idField } from '../codec.ts';
import { hash } from '../crypto/hash.ts';
import { Fault } from '../errors.ts';
import { type IdentityRecord, recordHash } from '../identity/record.ts';
import { relaysField } from '../roster/acts.ts';

export const PAIRING_SECRET_BYTES = 16;
const KEYS_MARK_BYTES = 16;
const VERSION = 1;
const CHECKSUM_BYTES = 4;
const START = 'coterie-link:';
/** Not in Crockford's alphabet. */
const END = 'u';
const MAX_CODE_LENGTH = 2000;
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
const checksum = (data: Uint8Array): Uint8Array => hash('pairing-checksum', data).slice(0, CHECKSUM_BYTES);

export const markOfKeys = (record: IdentityRecord): Uint8Array => idBytes(recordHash(record)).slice(0, KEYS_MARK_BYTES);

export function writePairingCode({ secret, address, keys, relays }: PairingCode): string {
  const data = encode([VERSION, secret, idBytes(address), keys, relays]);
  return START + base32crockford.encode(concatBytes(data, checksum(data))).toLowerCase() + END;
}

/** Ignores letter case, line breaks and the text around it. Throws `Fault('pairing-code')`. */
export function readPairingCode(pasted: string): PairingCode {
  const letters = pasted.toLowerCase().replace(/[^a-z0-9:]/g, '');
  const [, rest = ''] = letters.split(START.replace('-', ''), 2);
  try {
    const bytes = base32crockford.decode(rest.slice(0, MAX_CODE_LENGTH).split(END, 1)[0] as string);
    const data = bytes.subarray(0, -CHECKSUM_BYTES);
    const [, secret, address, keys, relays] = decode(payloadSchema, data);
    if (equalBytes(checksum(data), bytes.subarray(-CHECKSUM_BYTES))) return { secret, address, keys, relays };
  } catch {
    // Every flaw has the same remedy: copy the code again.
  }
  throw new Fault('pairing-code');
}

/** What both screens show. They agree only if the keys will be sealed to the browser that the user is looking at. */
export function pairingWords({ secret, address, keys }: PairingCode, sealingKey: Uint8Array, label: string): string[] {
  const digest = new DataView(
    hash('pairing-words', encode([secret, idBytes(address), keys, sealingKey, label])).buffer,
  );
  return Array.from({ length: WORDS }, (_, index) => wordlist[digest.getUint16(index * 2) % wordlist.length] as string);
}
