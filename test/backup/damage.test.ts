import { expect, test } from 'vitest';
import { checkBackup } from '../../core/backup/check.ts';
import { fetchBackup, newTally, sendBackup } from '../../core/backup/transfer.ts';
import { MINUTE, World } from '../simulation/world.ts';
import { link, recover, savePhrase } from '../stories/devices.ts';
import { askOf, backUp, joined, plaintextOf, recordsIn, restore, streamed } from './backups.ts';

const keysOf = async (person) => (await person.ask('listKeys')).filter(({ isIdentity }) => !isIdentity);
const namesOf = async (person) => (await keysOf(person)).map(({ name }) => name);
const send = (person, plaintext) => sendBackup(askOf(person), streamed(plaintext), person.name);

async function setUp() {
  const world = new World();
  world.zone = undefined;
  const [ann] = await world.groupOf('Ann');
  return { world, ann, desk: await world.addBrowser('Desk', { online: false }) };
}

async function damage(person, ending) {
  const row = (await person.store.keys('')).find((name) => ending.test(name));
  person.store.rows.get(row)[30] ^= 1;
  await person.restart();
}

async function tallied(person) {
  const tally = newTally();
  return { tally, plaintext: await joined(fetchBackup(askOf(person), tally)) };
}

test('a damaged stretch of a log costs a backup that stretch alone, and a restore over it says so', async () => {
  const { ann, desk } = await setUp();
  ann.goOffline();
  for (let index = 0; index < 70; index++) await ann.say(String(index));
  const [texts, whole] = [await ann.texts(), await tallied(ann)];
  await damage(ann, /\/log\/.*\/1$/);
  const { tally, plaintext } = await tallied(ann);
  // The log starts with three entries that set up the group, so 61 messages fill its first stretch.
  const lostEntries = 70 - 61;
  expect(tally).toMatchObject({ damaged: 1, written: whole.tally.total - lostEntries, lostEntries });
  expect(await (await restore(desk, plaintext)).texts()).toEqual(texts.slice(0, -lostEntries));
  expect(await send(ann, whole.plaintext)).toBe(1);
});

test('a restore skips a group that is damaged here, and brings it back once it is deleted', async () => {
  const { world, ann, desk } = await setUp();
  await ann.say('first');
  const first = world.group;
  await restore(desk, await backUp(ann));
  await world.found(ann, 'Second');
  await ann.say('second');
  const plaintext = await backUp(ann);
  await damage(desk, /^group\/.*\/state$/);
  expect([await send(desk, plaintext), await desk.texts()]).toEqual([1, ['second']]);

  world.group = first;
  await desk.does('deleteGroup');
  expect([await send(desk, plaintext), await desk.texts()]).toEqual([0, ['first']]);
});

test('a damaged key is counted, holds up no list, backup or restore, and comes back from a backup', async () => {
  const { ann, desk } = await setUp();
  for (const name of ['One', 'Two', 'Three']) await ann.ask('generateKey', { curve: 'ed25519', name });
  const whole = await backUp(ann);
  await damage(ann, /^keychain\/1$/);
  expect([await namesOf(ann), await ann.ask('countDamagedKeys')]).toEqual([['One', 'Three'], 1]);
  const { tally, plaintext } = await tallied(ann);
  expect([tally.lostKeys, await namesOf(await restore(desk, plaintext))]).toEqual([1, ['One', 'Three']]);

  await restore(ann, whole);
  await ann.ask('renameKey', { id: (await keysOf(ann))[1].id, name: 'Third' });
  await ann.ask('forgetDamagedKeys');
  await ann.restart();
  expect([await namesOf(ann), await ann.ask('countDamagedKeys')]).toEqual([['One', 'Third', 'Two'], 0]);
});

test('an OpenPGP key never outgrows a backup, and one that linked devices are not sent is marked', async () => {
  const { world, ann, desk } = await setUp();
  const packet = (tag, body) => {
    const head = Buffer.of(0xc0 | tag, 255, 0, 0, 0, 0);
    head.writeUInt32BE(body.length, 2);
    return Buffer.concat([head, body]);
  };
  const save = (name, photoBytes, photo = 0) => {
    const packets = [packet(6, Buffer.from(`\x04${name}`)), packet(17, Buffer.alloc(photoBytes, photo))];
    return world.finish(ann.ask('importKeys', { file: Buffer.concat(packets).toString('base64'), name }));
  };
  await save('Small', 20_000);
  await save('Large', 30_000);
  await expect(save('Large', 4_980_000, 1)).rejects.toThrow('key-join-too-large');
  expect(await keysOf(ann)).toMatchObject([{ tooLargeToShare: false }, { tooLargeToShare: true }]);
  expect(await namesOf(await link(ann, await world.addBrowser('Linked')))).toEqual(['Small']);

  const plaintext = await backUp(ann);
  expect(await namesOf(await restore(desk, plaintext))).toEqual(['Small', 'Large']);
  const spoilt = (await recordsIn(plaintext)).map((one) => (one.key?.name === 'Large' ? { ...one, key: 1 } : one));
  const counted = async (data) => (await checkBackup(streamed(data))).unreadableKeys;
  expect([await counted(plaintext), await counted(plaintextOf(spoilt))]).toEqual([0, 1]);
});

test('linking and recovering keep the signing key of an unused identity, and not an earlier one of the same', async () => {
  const { world, ann } = await setUp();
  await world.pass(MINUTE);
  const phrase = await savePhrase(ann);
  for (const enter of [(person) => link(ann, person), (person) => recover(person, phrase)]) {
    const stranger = await world.addPerson('Typed by mistake');
    const [{ id }] = await stranger.ask('listKeys');
    await enter(stranger);
    expect((await stranger.ask('app')).me.address).toBe((await ann.ask('app')).me.address);
    expect(await keysOf(stranger)).toMatchObject([{ id, name: 'Typed by mistake', hasSecret: true }]);
  }
  expect(await keysOf(await recover(ann, phrase))).toEqual([]);
});
