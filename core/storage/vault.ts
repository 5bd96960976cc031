import { utf8ToBytes } from '@noble/hashes/utils.js';
import { decrypt, encrypt } from '../crypto/cipher.ts';
import { Fault } from '../errors.ts';
import { type Header, readHeader, VAULT_KEY_BYTES, writeHeader } from '../lock/header.ts';
import type { Database, Random, Store, Writes } from '../ports.ts';

/** Where a host that keeps the header among the rows puts it. */
export const HEADER_ROW = 'vault';

/** A store whose values are encrypted, each bound to its name so that none can stand in for another. */
export function encrypted(store: Store, key: Uint8Array, random: Random): Store {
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
      const sealed = new Map<string, Uint8Array | null>();
      for (const [name, plain] of writes) sealed.set(name, plain && encrypt(key, plain, utf8ToBytes(name), random));
      return store.commit(sealed);
    },
  };
}

/** A value under another key. A damaged one stays as it is, so that it is still reported and holds up no other. */
export function reencrypt(
  name: string,
  data: Uint8Array,
  from: Uint8Array,
  to: Uint8Array,
  random: Random,
): Uint8Array {
  const plain = decrypt(from, data, utf8ToBytes(name));
  return plain ? encrypt(to, plain, utf8ToBytes(name), random) : data;
}

/** Gives an empty database a new key, with no passphrase. */
export async function ensureHeader(database: Database, random: Random): Promise<Header> {
  const data = await database.header();
  if (data) return readHeader(data);
  if ((await database.keysAfter('', 1)).length > 0) throw new Fault('storage-damaged', 'the vault key is missing');
  const key = random(VAULT_KEY_BYTES);
  await database.setHeader(writeHeader(key, null, random));
  return { key };
}
