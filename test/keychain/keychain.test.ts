import { expect, test } from 'vitest';
import { decodeTrusted, encode } from '../../core/codec.ts';
import { fingerprintOf, keyId, safetyNumber } from '../../core/keychain/fingerprint.ts';
import { generateKey, keyFromSeed } from '../../core/keychain/generate.ts';
import { publicHalf } from '../../core/keychain/halves.ts';
import { Keychain } from '../../core/keychain/keychain.ts';
import { MAX_SAVED_KEYS } from '../../core/keychain/limits.ts';
import { MemoryStore } from '../support/memory-store.ts';
import { flipped, outcome, random } from './tools.ts';

const key = generateKey('ed25519', random);
const [id, contact] = [keyId(key), publicHalf(key)];

const device = (now = 1000, store = new MemoryStore()) => Keychain.open({ store, clock: { now: () => now } });
const tell = async (from, to) => to.merge(decodeTrusted(encode(await from.records())));

async function sync(first, second) {
  await tell(first, second);
  await tell(second, first);
}

test('keys, names, marks and removals outlive the worker, and no row is named after a key', async () => {
  const store = new MemoryStore();
  const keychain = await device(1000, store);
  const others = Array.from({ length: 11 }, (_, at) => ({ key: generateKey('ed25519', random), name: `Key ${at}` }));
  const [first] = await keychain.saveAll([...others, { key, name: 'Ada' }]);
  await keychain.edit(id, { name: 'Ada L.' });
  await keychain.edit(id, { checked: true });
  await keychain.remove(first.id);
  expect(await (await device(2000, store)).list()).toMatchObject([
    ...others.slice(1),
    { id, key, name: 'Ada L.', checked: true },
  ]);
  expect((await store.keys('')).filter((name) => !/^keychain\/\d{1,2}$/.test(name))).toEqual([]);
  expect(await outcome(keychain.edit(first.id, { checked: true }))).toBe('key-gone');
});

test('a key saved again keeps its name and mark, gains its private half, and never loses it', async () => {
  const keychain = await device();
  await keychain.save({ key: contact, name: 'Ada' });
  await keychain.edit(id, { checked: true });
  await keychain.save({ key, name: 'Someone else' });
  await keychain.save({ key: contact, name: '' });
  expect(await keychain.list()).toMatchObject([{ key, name: 'Ada', checked: true }]);
});

test('a full disk or a full keychain changes nothing', async () => {
  const store = new MemoryStore();
  const keychain = await device(1000, store);
  const many = Array.from({ length: MAX_SAVED_KEYS + 1 }, () => ({
    key: { type: 'shared', secret: random(32) },
    name: '',
  }));
  expect(await outcome(keychain.saveAll(many))).toBe('keychain-full');
  store.full = true;
  expect(await outcome(keychain.save({ key, name: 'Ada' }))).toBe('storage-full');
  expect([await keychain.records(), await store.keys('')]).toEqual([[], []]);
});

test('the later change wins, even on a device whose clock is behind', async () => {
  const [laptop, desktop] = [await device(9000), await device(1000)];
  await laptop.save({ key: contact, name: 'Ada' });
  await sync(laptop, desktop);
  await desktop.edit(id, { name: 'Ada L.' });
  await sync(laptop, desktop);
  expect(await laptop.list()).toMatchObject([{ name: 'Ada L.' }]);
  await desktop.remove(id);
  await sync(laptop, desktop);
  expect(await laptop.list()).toEqual([]);
  await desktop.save({ key: contact, name: 'Back again' });
  await sync(laptop, desktop);
  expect(await laptop.list()).toMatchObject([{ name: 'Back again', checked: false }]);
});

test('changes at the same moment end the same on both, and then nobody is told again', async () => {
  const [laptop, desktop] = [await device(), await device()];
  await laptop.save({ key: contact, name: 'Ada' });
  await desktop.save({ key, name: 'Work' });
  let changes = 0;
  laptop.onChange(() => changes++);
  await sync(desktop, laptop);
  expect(await laptop.records()).toEqual(await desktop.records());
  await sync(desktop, laptop);
  expect(changes).toBe(1);
});

test('neither a later public copy nor a removal elsewhere takes a private key', async () => {
  const [laptop, desktop] = [await device(1000), await device(5000)];
  await laptop.save({ key, name: 'Work' });
  await desktop.save({ key: contact, name: 'Renamed' });
  await sync(desktop, laptop);
  await desktop.remove(id);
  await sync(desktop, laptop);
  expect([await laptop.list(), await desktop.list()]).toMatchObject([[{ key, name: 'Renamed' }], []]);
});

test('a merge leaves out what is forged or malformed, and takes the rest', async () => {
  const keychain = await device();
  const good = { version: 1, id, key, name: 'Ada', checked: false, changedAt: 1 };
  const later = { ...good, name: 'Forged', changedAt: 2 };
  await keychain.merge([
    null,
    good,
    { ...later, key: generateKey('ed25519', random) },
    { ...later, key: { ...key, secret: flipped(key.secret, 0) } },
    { ...later, version: 2 },
    { ...later, changedAt: Number.MAX_SAFE_INTEGER },
  ]);
  expect(await keychain.records()).toEqual([good]);
});

test('the owner and a contact see one safety number, which no release may change', () => {
  const fixed = keyFromSeed('ed25519', 'a seed');
  expect(safetyNumber(publicHalf(fixed))).toBe(safetyNumber(fixed));
  expect(safetyNumber(key)).not.toBe(safetyNumber(fixed));
  expect([fingerprintOf(fixed), keyId(fixed), safetyNumber(fixed)]).toMatchInlineSnapshot(`
    [
      "SHA256:FnQbO0LnDf3LHrS2WTqGJHhv86tQgrHe9+TBHLI/JAM",
      "2580dc655ff181a05697d91be84c04506d71dd1c9e34e9399cb713e4146ebc3a",
      "72986 36348 24322 95949 59833 41550 82672 85562",
    ]
  `);
});
