import { utf8ToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { bytesField, countField, decode, encode } from '../codec.ts';
import { decrypt, encrypt } from '../crypto/cipher.ts';
import { Fault, unlessFault } from '../errors.ts';
import type { Random, Store, Writes } from '../ports.ts';

export const STORAGE_VERSION = 1;
const HEADER_KEY = 'vault';

/** A store whose values are encrypted, each bound to its key so that none can stand in for another. */
export async function openVault(store: Store, random: Random): Promise<Store> {
  const [header] = await store.get([HEADER_KEY]);
  const key = header ? readHeader(header) : await createHeader(store, random);
  return {
    async get(names: readonly string[]): Promise<(Uint8Array | undefined)[]> {
      return (await store.get(names)).map((data, index) => {
        const plain = data && decrypt(key, data, utf8ToBytes(names[index] as string));
        if (data && !plain) throw new Fault('storage-damaged', names[index]);
        return plain;
      });
    },
    keys: (prefix: string): Promise<string[]> => store.keys(prefix),
    commit(writes: Writes): Promise<void> {
      const encrypted = new Map<string, Uint8Array | null>();
      for (const [name, plain] of writes) encrypted.set(name, plain && encrypt(key, plain, utf8ToBytes(name), random));
      return store.commit(encrypted);
    },
  };
}

function readHeader(data: Uint8Array): Uint8Array {
  const header = unlessFault(() => decode(v.looseObject({ version: countField }), data));
  if (header && header.version > STORAGE_VERSION) throw new Fault('newer-version', `storage ${header.version}`);
  if (!v.is(bytesField(32), header?.key)) throw new Fault('storage-damaged', 'the vault key is unreadable');
  return header.key;
}

async function createHeader(store: Store, random: Random): Promise<Uint8Array> {
  if ((await store.keys('')).length > 0) throw new Fault('storage-damaged', 'the vault key is missing');
  const key = random(32);
  await store.commit(new Map([[HEADER_KEY, encode({ version: STORAGE_VERSION, key })]]));
  return key;
}
