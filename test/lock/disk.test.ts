import 'fake-indexeddb/auto';
import { bytesToHex } from '@noble/hashes/utils.js';
import { afterEach, describe, expect, test } from 'vitest';
import { openDisk } from '../../background/disk.ts';
import { random } from '../../background/system.ts';
import { encode } from '../../core/codec.ts';
import { findCurrent } from '../../core/lock/databases.ts';
import { withChecksum, writeHeader } from '../../core/lock/header.ts';
import { newStretching, stretch } from '../../core/lock/stretching.ts';
import { CHEAP_STRETCHING, MemoryStore } from '../support/memory-store.ts';
import { diskContract, writes } from '../support/store-contract.ts';

describe('MemoryStore', () => diskContract(() => new MemoryStore()));

describe('the Dexie disk', () => {
  const disk = openDisk();
  afterEach(async () => {
    for (const number of await disk.list()) await disk.destroy(number);
  });
  diskContract(() => disk);
});

test.each([
  ['a later release wrote', withChecksum(encode({ version: 2 })), 'newer-version'],
  ['is unreadable', Uint8Array.of(1), 'storage-damaged'],
  ['is missing', undefined, 'the vault key is missing'],
])('no database is deleted when the header %s', async (_, header, reason) => {
  const disk = new MemoryStore();
  for (const number of [3, 4]) await (await disk.open(number)).commit(writes({ a: [number] }));
  if (header) await (await disk.open(4)).setHeader(header);
  const before = disk.clone().databases;
  await expect(findCurrent(disk, random)).rejects.toThrow(reason);
  expect(disk.databases).toEqual(before);
});

test('the format of a wrapped header is unchanged', async () => {
  const sevens = (length) => new Uint8Array(length).fill(7);
  const wrapping = await stretch('Grüße 👋', newStretching(CHEAP_STRETCHING, sevens));
  expect(bytesToHex(writeHeader(new Uint8Array(32).fill(1), wrapping, sevens))).toMatchInlineSnapshot(
    `"a36776657273696f6e01677772617070656458480707070707070707070707070707070707070707070707071416daab7e557bf8b8d4c8b1b3d72d2935587d040d1ec4af9ad9165d2ac72cafae07717d1eb8b0aab51de1c27052683e6a73747265746368696e67a46473616c745007070707070707070707070707070707666d6574686f64686172676f6e3269646670617373657301696b6962696279746573081789ecc181eed57e0547cb59b1986fe920dcdc5b67c0be52183f84cc70ad0926"`,
  );
});
