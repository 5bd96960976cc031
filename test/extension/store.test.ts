import 'fake-indexeddb/auto';
import { Dexie } from 'dexie';
import { forceCloseDatabase } from 'fake-indexeddb';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openStore } from '../../background/store.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { storeContract, writes } from '../support/store-contract.ts';

afterEach(() => vi.restoreAllMocks());

/** A browser takes the write, and aborts the transaction when it finds that it cannot finish it. */
function abortWrites(errorName: string) {
  const put = IDBObjectStore.prototype.put;
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (this: IDBObjectStore, value, key) {
    const request = put.call(this, value, key);
    const transaction = this.transaction as unknown as { _abort(name: string): void };
    request.addEventListener('success', () => transaction._abort(errorName));
    return request;
  });
}

describe('MemoryStore', () => {
  storeContract(async () => {
    const store = new MemoryStore();
    return { store, fillDisk: () => Object.assign(store, { full: true }) };
  });
});

describe('the Dexie store', () => {
  storeContract(async () => ({
    store: await openStore(crypto.randomUUID()),
    fillDisk: () => abortWrites('QuotaExceededError'),
  }));

  test('keeps its rows when opened again', async () => {
    const first = await openStore('reopened');
    await first.commit(writes({ a: [1] }));
    first.close();
    expect(await (await openStore('reopened')).get(['a'])).toEqual([Uint8Array.of(1)]);
  });

  test('asks that a commit reach the disk before it is reported', async () => {
    const transaction = vi.spyOn(IDBDatabase.prototype, 'transaction');
    const store = await openStore('durable');
    await store.commit(writes({ a: [1] }));
    expect(transaction.mock.lastCall).toEqual([['rows'], 'readwrite', { durability: 'strict' }]);
  });

  test('does not call another failure a full disk', async () => {
    const store = await openStore('failing');
    abortWrites('UnknownError');
    await expect(store.commit(writes({ a: [1] }))).rejects.toMatchObject({ name: 'UnknownError' });
  });

  test.each([
    ['UnknownError', 'Connection is closing because of: IO error: 000187.log: FILE_ERROR_NO_SPACE'],
    ['DataError', 'Failed to write blobs (IOError)'],
  ])("knows Chromium's %s for a full disk", async (name, message) => {
    const store = await openStore(name);
    abortWrites(name);
    vi.spyOn(DOMException.prototype, 'message', 'get').mockReturnValue(message);
    await expect(store.commit(writes({ a: [1] }))).rejects.toMatchObject({ code: 'storage-full' });
  });

  test('works again after the browser dropped the connection, and a first reopening failed', async () => {
    const open = vi.spyOn(indexedDB, 'open');
    const store = await openStore('dropped');
    await store.commit(writes({ a: [1] }));
    const connection = open.mock.results[0]?.value.result;
    await new Promise((resolve) => {
      connection.addEventListener('close', resolve);
      forceCloseDatabase(connection);
    });
    open.mockImplementationOnce(() => {
      throw new DOMException('No room', 'QuotaExceededError');
    });
    await expect(store.get(['a'])).rejects.toMatchObject({ code: 'storage-full' });
    expect(await store.get(['a'])).toEqual([Uint8Array.of(1)]);
  });

  test("refuses a later release's database, and leaves it as it was", async () => {
    const later = new Dexie('later');
    later.version(2).stores({ segments: '' });
    await later.table('segments').put('kept', 'a');
    later.close();

    await expect(openStore('later')).rejects.toMatchObject({ code: 'newer-version' });

    const found = await new Dexie('later').open();
    expect([found.verno, found.tables.map(({ name }) => name)]).toEqual([2, ['segments']]);
    expect(await found.table('segments').get('a')).toBe('kept');
  });
});
