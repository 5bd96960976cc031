import { equalBytes } from '@noble/ciphers/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField, countField, decode, encode } from '../codec.ts';
import { CIPHER_OVERHEAD, decrypt, encrypt } from '../crypto/cipher.ts';
import { Fault, unlessFault } from '../errors.ts';
import type { Random } from '../ports.ts';
import { stretchingField, type Wrapping } from './stretching.ts';

export const STORAGE_VERSION = 1;
export const VAULT_KEY_BYTES = 32;

const wrappedHeader = v.object({ stretching: stretchingField, wrapped: bytesField(VAULT_KEY_BYTES + CIPHER_OVERHEAD) });
const header = v.union([wrappedHeader, v.object({ key: bytesField(VAULT_KEY_BYTES) })]);

export type WrappedHeader = v.InferOutput<typeof wrappedHeader>;
/** A database's vault key: as it is, or wrapped by a passphrase. */
export type Header = v.InferOutput<typeof header>;

const bodyOf = (data: Uint8Array): Uint8Array => data.subarray(0, -sha256.outputLen);

/** Every version ends in this checksum, so that damage is never taken for a later version or a wrong passphrase. */
export const withChecksum = (body: Uint8Array): Uint8Array => concatBytes(body, sha256(body));
export const isSound = (data: Uint8Array): boolean => equalBytes(data, withChecksum(bodyOf(data)));

export function readHeader(data: Uint8Array): Header {
  if (!isSound(data)) throw new Fault('storage-damaged', 'the header fails its checksum');
  const found = unlessFault(() => decode(v.looseObject({ version: countField }), bodyOf(data)));
  if (found && found.version > STORAGE_VERSION) throw new Fault('newer-version', `storage ${found.version}`);
  const parsed = v.safeParse(header, found);
  if (!parsed.success) throw new Fault('storage-damaged', 'the vault key is unreadable');
  return parsed.output;
}

export function writeHeader(key: Uint8Array, wrapping: Wrapping | null, random: Random): Uint8Array {
  if (!wrapping) return withChecksum(encode({ version: STORAGE_VERSION, key }));
  const { stretching } = wrapping;
  const wrapped = encrypt(wrapping.key, key, encode(stretching), random);
  return withChecksum(encode({ version: STORAGE_VERSION, stretching, wrapped }));
}

/** The vault key, or nothing if `wrappingKey` is from another passphrase. */
export function unwrap({ stretching, wrapped }: WrappedHeader, wrappingKey: Uint8Array): Uint8Array | undefined {
  return decrypt(wrappingKey, wrapped, encode(stretching));
}
