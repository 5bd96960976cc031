import { Dexie, type Table } from 'dexie';
import { Fault } from '../core/errors.ts';
import type { Database, Writes } from '../core/ports.ts';

const VERSION = 1;
/** Dexie gives IndexedDB ten version numbers for each of its own. */
const FIRST_NEWER_NATIVE_VERSION = (VERSION + 1) * 10;

export interface OpenStore extends Omit<Database, 'header' | 'setHeader'> {
  close(): void;
}

/** When the disk itself is full, Chromium raises no quota error, and only the message tells. */
const DISK_FULL = /FILE_ERROR_NO_SPACE|Failed to write blobs \(IOError\)/;

function isOutOfRoom(error: unknown): boolean {
  const { name, message = '', inner } = (error ?? {}) as { name?: string; message?: string; inner?: unknown };
  return name === 'QuotaExceededError' || DISK_FULL.test(message) || (Boolean(inner) && isOutOfRoom(inner));
}

export const asFault = (error: unknown): unknown => (isOutOfRoom(error) ? new Fault('storage-full') : error);

/** IndexedDB stores the whole buffer behind a view, and the rest of that buffer may be a secret. */
function ownBytes(value: Uint8Array): Uint8Array {
  return value.byteLength === value.buffer.byteLength ? value : new Uint8Array(value);
}

async function commit(rows: Table<Uint8Array, string>, writes: Writes): Promise<void> {
  let transaction: IDBTransaction | undefined;
  try {
    await rows.db.transaction('rw', rows, ({ idbtrans }) => {
      transaction = idbtrans;
      const store = idbtrans.objectStore(rows.name);
      for (const [key, value] of writes) {
        // Dexie would take a request's failure as dealt with, and so keep it from aborting the transaction.
        (value ? store.put(ownBytes(value), key) : store.delete(key)).onerror = (event) => event.stopPropagation();
      }
      // Or the browser would first report each write back here, and wait to hear that no more follow.
      idbtrans.commit();
    });
  } catch (error) {
    // A write that was cut short says only that it was aborted. The transaction says why.
    const reason = transaction?.error ?? error;
    // After a quota error Firefox spends the next transaction on tidying up, and refuses its writes.
    if (isOutOfRoom(reason)) await rows.db.transaction('rw', rows, () => {}).catch(() => {});
    throw reason;
  }
}

/** Dexie would open a newer database, and add to it the tables that it missed, so this looks first. */
async function refuseNewer(name: string, factory: IDBFactory): Promise<void> {
  const found = (await factory.databases()).find((database) => database.name === name);
  if ((found?.version ?? 0) >= FIRST_NEWER_NATIVE_VERSION) throw new Fault('newer-version');
}

/** Throws `Fault('newer-version')`, and changes nothing, if a later release has written the database. */
export async function openStore(name: string, factory: IDBFactory = indexedDB): Promise<OpenStore> {
  // By default a browser reports a commit before it is on the disk.
  const db = new Dexie(name, {
    chromeTransactionDurability: 'strict',
    cache: 'disabled',
    autoOpen: false,
    indexedDB: factory,
    IDBKeyRange,
  });
  db.version(VERSION).stores({ rows: '' });
  const rows = db.table<Uint8Array, string>('rows');
  let opening: Promise<unknown> | undefined;

  /** Chromium drops the connection when the disk fills, so any call may have to open it again. */
  async function whenOpen<T>(work: () => Promise<T>): Promise<T> {
    if (!db.isOpen()) {
      opening ??= refuseNewer(name, factory)
        .then(() => db.open())
        .finally(() => {
          opening = undefined;
        });
    }
    try {
      await opening;
      return await work();
    } catch (error) {
      throw asFault(error);
    }
  }

  await whenOpen(async () => {});
  return {
    get: (keys) => whenOpen(() => rows.bulkGet([...keys])),
    keys: (prefix) => whenOpen(() => rows.where(':id').startsWith(prefix).primaryKeys()),
    keysAfter: (last, limit) => whenOpen(() => rows.where(':id').above(last).limit(limit).primaryKeys()),
    commit: (writes) => whenOpen(() => commit(rows, writes)),
    close: () => db.close(),
  };
}
