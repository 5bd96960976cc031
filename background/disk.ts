import { Dexie } from 'dexie';
import type { Database, Disk } from '../core/ports.ts';
import { HEADER_ROW } from '../core/storage/vault.ts';
import { asFault, type OpenStore, openStore } from './store.ts';

/** Keeps headers by the name of their database, for a browser that does not erase a deleted database. */
export interface HeaderPlace {
  names(): Promise<string[]>;
  read(name: string): Promise<Uint8Array | undefined>;
  write(name: string, header: Uint8Array): Promise<void>;
  erase(name: string): Promise<void>;
}

const nameOf = (number: number): string => (number === 0 ? 'coterie' : `coterie-${number}`);

function numberOf(name: string | undefined): number[] {
  const match = /^coterie(?:-([1-9]\d*))?$/.exec(name ?? '');
  return match ? [Number(match[1] ?? 0)] : [];
}

function fail(error: unknown): never {
  throw asFault(error);
}

/** With no `apart`, a header is a row of its database. */
export function openDisk(apart?: HeaderPlace): Disk & { close(): void } {
  const stores = new Map<number, OpenStore>();

  return {
    async list(): Promise<number[]> {
      const [databases, headers = []] = await Promise.all([indexedDB.databases(), apart?.names()]).catch(fail);
      return [...new Set([...databases.map(({ name }) => name), ...headers].flatMap(numberOf))];
    },
    async open(number: number): Promise<Database> {
      const name = nameOf(number);
      const store = stores.get(number) ?? (await openStore(name));
      stores.set(number, store);
      return {
        ...store,
        header: async () => (await apart?.read(name).catch(fail)) ?? (await store.get([HEADER_ROW]))[0],
        setHeader: (header) => apart?.write(name, header).catch(fail) ?? store.commit(new Map([[HEADER_ROW, header]])),
      };
    },
    async destroy(number: number): Promise<void> {
      await apart?.erase(nameOf(number)).catch(fail);
      stores.get(number)?.close();
      stores.delete(number);
      await Dexie.delete(nameOf(number)).catch(fail);
    },
    close(): void {
      for (const store of stores.values()) store.close();
      stores.clear();
    },
  };
}
