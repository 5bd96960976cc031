import { Dexie, type Table } from 'dexie';
import { Fault } from '../core/errors.ts';
import type { Store, Writes } from '../core/ports.ts';

const VERSION = 1;
/** Dexie gives IndexedDB ten version numbers for each of its own. */
const FIRST_NEWER_NATIVE_VERSION = (VERSION + 1) * 10;

export interface OpenStore extends Store {
  close(): void;
}

/** Dexie wraps the browser's error: in `inner` for a transaction, and in `failures` for a bulk write. */
function isOutOfRoom(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { name, inner, failures } = error as { name?: string; inner?: unknown; failures?: unknown[] };
  return name === 'QuotaExceededError' || isOutOfRoom(inner) || (failures ?? []).some(isOutOfRoom);
}

function asFault(error: unknown): never {
  throw isOutOfRoom(error) ? new Fault('storage-full') : error;
}

/** IndexedDB stores the whole buffer behind a view, and the rest of that buffer may be a secret. */
function ownBytes(value: Uint8Array): Uint8Array {
  return value.byteLength === value.buffer.byteLength ? value : new Uint8Array(value);
}

async function write(rows: Table<Uint8Array, string>, writes: Writes): Promise<void> {
  const deleted: string[] = [];
  const keys: string[] = [];
  const values: Uint8Array[] = [];
  for (const [key, value] of writes) {
    if (value === null) {
      deleted.push(key);
    } else {
      keys.push(key);
      values.push(ownBytes(value));
    }
  }
  await Dexie.Promise.all([rows.bulkDelete(deleted), rows.bulkPut(values, keys)]);
}

/** Dexie would open a newer database, and add to it the tables that it missed, so this looks first. */
async function refuseNewer(name: string): Promise<void> {
  const found = (await indexedDB.databases()).find((database) => database.name === name);
  if ((found?.version ?? 0) >= FIRST_NEWER_NATIVE_VERSION) throw new Fault('newer-version');
}

/** Throws `Fault('newer-version')`, and changes nothing, if a later release has written the database. */
export async function openStore(name: string): Promise<OpenStore> {
  // By default a browser reports a commit before it is on the disk.
  const db = new Dexie(name, { chromeTransactionDurability: 'strict', cache: 'disabled' });
  db.version(VERSION).stores({ rows: '' });
  await refuseNewer(name)
    .then(() => db.open())
    .catch(asFault);
  const rows = db.table<Uint8Array, string>('rows');
  return {
    get: (keys) => rows.bulkGet([...keys]),
    keys: (prefix) => rows.where(':id').startsWith(prefix).primaryKeys(),
    commit: (writes) => db.transaction('rw', rows, () => write(rows, writes)).catch(asFault),
    close: () => db.close(),
  };
}
