import { expect, test } from 'vitest';
import type { Store } from '../../core/ports.ts';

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
