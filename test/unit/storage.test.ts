import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encode } from '../../core/codec.ts';
import { MAX_WAITING_BYTES, Waiting, weightOf } from '../../core/group/waiting.ts';
import { STORAGE_VERSION, withChecksum } from '../../core/lock/header.ts';
import { MAX_BODY_BYTES, MAX_HEADS } from '../../core/log/entry.ts';
import { RowIndex, rowKey } from '../../core/storage/row-index.ts';
import { Shelf } from '../../core/storage/shelf.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { openVault } from '../support/vault.ts';
import { hostileBytes, hostileCbor } from './support/mutations.ts';
import { forAll } from './support/property.ts';
import { chainOf, filled, idOf, notRandom } from './support/samples.ts';

describe('the vault', () => {
  const VALUES = { a: filled(1), b: filled(2), empty: filled(0, 0) };

  async function stocked() {
    const disk = new MemoryStore();
    await (await openVault(disk, notRandom)).commit(new Map(Object.entries(VALUES)));
    return disk;
  }
  const read = async (disk, ...names) => (await openVault(disk, notRandom)).get(names);

  test('gives back what was stored, which is not on the disk as it is', async () => {
    const disk = await stocked();
    expect(await read(disk, 'a', 'b', 'empty', 'absent')).toEqual([...Object.values(VALUES), undefined]);
    expect(Buffer.from(disk.rows.get('a')).includes(VALUES.a)).toBe(false);
  });

  test('reports any altered value as damage, and still reads the others', async () => {
    const disk = await stocked();
    const original = disk.rows.get('a');
    const altered = hostileBytes([original]).filter((data) => Buffer.compare(data, original) !== 0);
    const check = async (data) => {
      disk.rows.set('a', data);
      await expect(read(disk, 'a')).rejects.toThrow('storage-damaged: a');
      expect(await read(disk, 'b')).toEqual([VALUES.b]);
    };
    await forAll(altered, check, 100);
  });

  test('reports a value under another’s name as damage', async () => {
    const disk = await stocked();
    disk.rows.set('a', disk.rows.get('b'));
    await expect(read(disk, 'a')).rejects.toThrow('storage-damaged: a');
  });

  test('with any header gives the true value or a fault, and leaves the header as it is', async () => {
    const disk = await stocked();
    const headers = hostileCbor([1, STORAGE_VERSION + 1].map((version) => ({ version, key: notRandom(32) })));
    const results = await forAll(headers, async (body) => {
      const header = withChecksum(body);
      disk.rows.set('vault', header);
      const result = await read(disk, 'a').then(encode, (error) => error.code);
      expect(disk.rows.get('vault')).toBe(header);
      return String(result);
    });
    expect(results).toEqual([String(encode([VALUES.a])), 'newer-version', 'storage-damaged']);
  });

  test('makes no new key over data whose key is gone', async () => {
    const disk = await stocked();
    disk.rows.delete('vault');
    await expect(read(disk, 'a')).rejects.toThrow('storage-damaged: the vault key is missing');
    expect(disk.rows.has('vault')).toBe(false);
  });
});

describe('a row index', () => {
  const keyOf = (n) => String(n).padStart(4, '0');
  const stretch = fc.record({
    adds: fc.constantFrom(true, true, false),
    from: fc.noBias(fc.nat(600)),
    count: fc.noBias(fc.nat(400)),
    step: fc.constantFrom(1, 2, -1),
    around: fc.noBias(fc.nat(1500)),
    limit: fc.nat(600),
  });

  test('behaves as a sorted list, whole or by a prefix, across page splits, emptied pages and restarts', async () => {
    const check = async (stretches) => {
      const disk = new MemoryStore();
      const model = new Set();
      for (const { adds, from, count, step, around, limit } of stretches) {
        const shelf = new Shelf(disk, '');
        const index = new RowIndex(shelf, 'chat');
        const keys = Array.from({ length: count }, (_, n) => keyOf(400 + from + n * step));
        const changed = [];
        for (const key of keys) if (await (adds ? index.add([key, 0, 0]) : index.remove(key))) changed.push(key);
        expect(changed).toEqual(keys.filter((key) => model.has(key) !== adds));
        for (const key of keys) model[adds ? 'add' : 'delete'](key);
        await shelf.flush();

        const reopened = new RowIndex(new Shelf(disk, ''), 'chat');
        const [sorted, key] = [[...model].sort(), keyOf(around)];
        const keysOf = async (rows) => (await rows).map(([own]) => own);
        const last = (list) => list.slice(Math.max(0, list.length - limit));
        expect(await keysOf(reopened.before(undefined, limit))).toEqual(last(sorted));
        expect(await keysOf(reopened.before(key, limit))).toEqual(last(sorted.filter((own) => own < key)));
        expect(await keysOf(reopened.after(key, limit))).toEqual(sorted.filter((own) => own > key).slice(0, limit));

        const prefix = key.slice(0, 2);
        const part = new RowIndex(new Shelf(disk, ''), 'chat', prefix);
        const within = sorted.flatMap((own) => (own.startsWith(prefix) ? own.slice(prefix.length) : []));
        expect(await keysOf(part.before(undefined, limit))).toEqual(last(within));
        expect(await keysOf(part.after('', limit))).toEqual(within.slice(0, limit));
      }
      return disk.rows.size > 3;
    };
    expect(await forAll(fc.array(stretch, { minLength: 3 }), check, 25)).toContain(true);
  });

  test('sorts by time as a number, up to the largest', async () => {
    await forAll(fc.tuple(fc.maxSafeNat(), fc.maxSafeNat()), ([a, b]) => {
      expect(rowKey({ time: a, id: idOf(1) }) < rowKey({ time: b, id: idOf(2) })).toBe(a <= b);
    });
  });
});

describe('waiting entries', () => {
  const [template] = chainOf([{}]);
  const heads = Array.from({ length: MAX_HEADS }, (_, byte) => idOf(byte));

  test.each([
    ['the largest', { body: filled(1, MAX_BODY_BYTES) }],
    ['small', { body: filled(0, 100), heads: [] }],
    ['many-headed', { body: filled(0, 0), heads }],
  ])('stay bounded in memory and on disk under a flood of %s ones, and the oldest go', async (_, fields) => {
    const disk = new MemoryStore();
    const shelf = new Shelf(disk, '');
    const waiting = await Waiting.open(shelf);
    const room = Math.floor(MAX_WAITING_BYTES / weightOf({ ...template, ...fields }));
    const flood = Array.from({ length: 2 * room }, (_, seq) => ({
      ...template,
      ...fields,
      seq,
      id: seq.toString(16).padStart(64, '0'),
    }));
    for (const part of [flood.slice(0, room + 10), flood.slice(room + 10, -10), flood.slice(-10)]) {
      waiting.keep(new Set([...waiting.entries, ...part]));
      expect(waiting.entries.length).toBeLessThanOrEqual(room);
    }
    await shelf.flush();

    const kept = (await Waiting.open(new Shelf(disk, ''))).entries.map(({ seq }) => seq);
    expect(kept.length).toBeGreaterThan(room / 2);
    expect(kept).toEqual(flood.slice(-kept.length).map(({ seq }) => seq));
    expect([waiting.has(flood[0].id), waiting.has(flood.at(-1).id)]).toEqual([false, true]);
    expect([...disk.rows.values()].reduce((sum, { length }) => sum + length, 0)).toBeLessThan(MAX_WAITING_BYTES);

    waiting.keep(new Set());
    await shelf.flush();
    expect(await disk.keys('waiting/')).toEqual([]);
  });
});
