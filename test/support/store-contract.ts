import { expect, test } from 'vitest';
import type { Disk, Store } from '../../core/ports.ts';

export interface StoreUnderTest {
  store: Store;
  /** From now on there is no room for another value. */
  fillDisk(): void;
}

export function writes(rows: Record<string, number[] | null>) {
  return new Map(Object.entries(rows).map(([key, bytes]) => [key, bytes && Uint8Array.from(bytes)]));
}

/** What the core relies on in any `Store`. */
export function storeContract(open: () => Promise<StoreUnderTest>) {
  test('gives values in the order asked for, and nothing for an unknown key', async () => {
    const { store } = await open();
    await store.commit(writes({ a: [1], b: [2], empty: [] }));
    const [one, two] = [Uint8Array.of(1), Uint8Array.of(2)];
    expect(await store.get(['b', 'unknown', 'a', 'empty', 'b'])).toEqual([two, undefined, one, Uint8Array.of(), two]);
    expect(await store.get([])).toEqual([]);
  });

  test('replaces and deletes in one commit', async () => {
    const { store } = await open();
    await store.commit(writes({ a: [1], b: [2] }));
    await store.commit(writes({ a: [3], b: null, never: null }));
    await store.commit(writes({}));
    expect(await store.keys('')).toEqual(['a']);
    expect(await store.get(['a', 'b'])).toEqual([Uint8Array.of(3), undefined]);
  });

  test('lists the keys under a prefix, in order', async () => {
    const { store } = await open();
    await store.commit(writes({ 'g/a': [], 'g/9': [], 'g/B': [], 'g/10': [], 'g/': [], g: [], g0: [], 'f/g/': [] }));
    expect(await store.keys('g/')).toEqual(['g/', 'g/10', 'g/9', 'g/B', 'g/a']);
    expect(await store.keys('h')).toEqual([]);
  });

  test('applies commits in the order in which they were made', async () => {
    const { store } = await open();
    await Promise.all([1, 2, 3].map((value) => store.commit(writes({ a: [value] }))));
    expect(await store.get(['a'])).toEqual([Uint8Array.of(3)]);
  });

  test('shares no memory with its caller', async () => {
    const { store } = await open();
    const value = Uint8Array.of(1);
    await store.commit(new Map([['a', value]]));
    value.fill(2);
    (await store.get(['a']))[0]?.fill(3);
    expect(await store.get(['a'])).toEqual([Uint8Array.of(1)]);
  });

  test('keeps nothing of the buffer around a value', async () => {
    const { store } = await open();
    await store.commit(new Map([['a', Uint8Array.of(9, 1, 9).subarray(1, 2)]]));
    const [value] = await store.get(['a']);
    expect(value && new Uint8Array(value.buffer)).toEqual(Uint8Array.of(1));
  });

  test('on a full disk says so, applies no part of the commit, and can still delete', async () => {
    const { store, fillDisk } = await open();
    await store.commit(writes({ a: [1], b: [2] }));
    fillDisk();
    await expect(store.commit(writes({ a: null, c: [3] }))).rejects.toMatchObject({ code: 'storage-full' });
    expect(await store.keys('')).toEqual(['a', 'b']);
    await store.commit(writes({ b: null }));
    expect(await store.keys('')).toEqual(['a']);
  });
}

/** What the core relies on in any `Disk`, which starts empty. */
export function diskContract(open: () => Disk) {
  test('keeps databases apart, and forgets all of one that is destroyed', async () => {
    const disk = open();
    for (const number of [0, 12]) {
      const database = await disk.open(number);
      await database.commit(writes({ a: [number] }));
      await database.setHeader(Uint8Array.of(1, number));
    }
    expect((await disk.list()).sort()).toEqual([0, 12]);
    await disk.destroy(0);
    expect(await disk.list()).toEqual([12]);
    const [gone, kept] = [await disk.open(0), await disk.open(12)];
    expect([await gone.header(), await gone.keys('')]).toEqual([undefined, []]);
    expect([await kept.header(), await kept.get(['a'])]).toEqual([Uint8Array.of(1, 12), [Uint8Array.of(12)]]);
  });

  test('lists keys by the page', async () => {
    const database = await open().open(0);
    await database.commit(writes({ c: [], a: [], 'a/1': [], b: [] }));
    const pages = await Promise.all(['', 'a/1', 'c'].map((last) => database.keysAfter(last, 2)));
    expect(pages).toEqual([['a', 'a/1'], ['b', 'c'], []]);
  });
}
