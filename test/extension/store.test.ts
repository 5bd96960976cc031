import 'fake-indexeddb/auto';
import { Dexie } from 'dexie';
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
    await expect(store.commit(writes({ a: [1] }))).rejects.toMatchObject({ inner: { name: 'UnknownError' } });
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
