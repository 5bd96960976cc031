import { describe, expect, test } from 'vitest';
import { inBoth as inBothPlaces } from '../../background/header-copies.ts';
import { random } from '../../background/system.ts';
import { readHeader, writeHeader } from '../../core/lock/header.ts';
import { newStretching, stretch } from '../../core/lock/stretching.ts';
import { World } from '../simulation/world.ts';
import { CHEAP_STRETCHING } from '../support/memory-store.ts';

const passphrase = 'otter mantel violet';
const header = writeHeader(random(32), await stretch(passphrase, newStretching(CHEAP_STRETCHING, random)), random);
const flipped = (at, bit = 0) => header.with(at, header[at] ^ (1 << bit));

test('every flipped bit and every cut of a header reads as damage', () => {
  for (const at of header.keys()) {
    const copies = [header.subarray(0, at), ...Array.from({ length: 8 }, (_, bit) => flipped(at, bit))];
    for (const copy of copies) expect(() => readHeader(copy)).toThrow('fails its checksum');
  }
});

describe('of two copies of a header', () => {
  const place = (held) => ({
    held,
    async read() {
      if (this.held instanceof Error) throw this.held;
      return this.held;
    },
    async write(_name, data) {
      this.held = data;
    },
  });
  const failure = new Error('not readable');
  const inBoth = (main, spare) => inBothPlaces(main, spare, async () => {});

  test.each([
    ['lost', undefined],
    ['cut off', header.subarray(0, 50)],
    ['changed', flipped(40)],
    ['failing', failure],
  ])('either stands in for the other when that is %s, and mends it', async (_, bad) => {
    for (const places of [[bad, header].map(place), [header, bad].map(place)]) {
      expect(await inBoth(...places).read('coterie')).toEqual(header);
      await expect.poll(() => places.map(({ held }) => held)).toEqual([header, header]);
    }
  });

  test('an erasure waits for the mending, so no copy comes back', async () => {
    const places = [header, undefined].map((held) => {
      const one = place(held);
      return Object.assign(one, { erase: async () => Object.assign(one, { held: undefined }) });
    });
    const both = inBoth(...places);
    await both.read('coterie');
    await both.erase('coterie');
    await both.read('coterie');
    expect(places.map(({ held }) => held)).toEqual([undefined, undefined]);
  });

  test('one is enough when the other cannot be mended', async () => {
    const full = { ...place(undefined), write: () => Promise.reject(new Error('full')) };
    expect(await inBoth(full, place(header)).read('coterie')).toEqual(header);
  });

  test('with neither sound, damage and failure are told apart from absence', async () => {
    const read = (main, spare) => inBoth(place(main), place(spare)).read('coterie');
    expect([await read(), await read(undefined, flipped(40))]).toEqual([undefined, flipped(40)]);
    await expect(read(flipped(40), failure)).rejects.toBe(failure);
  });
});

test.each([
  ['vault', false],
  ['vault', true],
  ['account/settings', false],
  ['account/identity', true],
])('a profile with a damaged %s (lock: %s) says so, keeps all, and can be erased', async (row, locked) => {
  const ann = await new World().addPerson('Ann');
  if (locked) await ann.ask('setPassphrase', { passphrase });
  await expect(ann.ask('eraseLocked')).rejects.toThrow('not-allowed');
  ann.store.rows.get(row)[30] ^= 1;
  const before = ann.store.clone().databases;
  await ann.restartBrowser();
  await expect(locked ? ann.ask('unlock', { passphrase }) : ann.ask('app')).rejects.toThrow('storage-damaged');
  expect(ann.store.databases).toEqual(before);

  await ann.ask('eraseLocked');
  expect([(await ann.ask('app')).me, ann.store.databases.size]).toEqual([null, 1]);
});
