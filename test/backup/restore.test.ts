import { expect, test } from 'vitest';
import { unframe } from '../../core/backup/framing.ts';
import { fetchBackup, newTally } from '../../core/backup/transfer.ts';
import { replicaOf } from '../simulation/insider.ts';
import { MINUTE, World } from '../simulation/world.ts';
import { recover, savePhrase } from '../stories/devices.ts';
import { askOf, backUp, joined, recordsIn, restore, streamed } from './backups.ts';

const CONTACT = btoa('npub10xlxvlhemja6c4dqv22uapctqupfhlxm9h8z3k2e72q4k9hcz7vqpkge6d');
const KEEP = { withMessages: false };

const appOf = (person) => person.ask('app');
const keysOf = async (person) => (await person.ask('listKeys')).filter(({ isIdentity }) => !isIdentity);
const keyNames = async (person) => (await keysOf(person)).map(({ name }) => name).sort();

async function setUp(...others) {
  const world = new World();
  world.zone = undefined;
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', ...others);
  return { world, ann, bob, cyd, desk: await world.addBrowser('Desk', { online: false }) };
}

/** Two stretches of a log, of which the newer fills a part by itself. */
async function sayMuch(person) {
  for (let index = 0; index < 84; index++) await person.say(`${index} `.padEnd(index < 64 ? 0 : 15_000, 'x'));
}

test('a new profile gets keys, settings, history and what is unread, and writes offline as a new device', async () => {
  const { world, ann, bob, desk } = await setUp();
  await bob.say('read');
  await world.pass(MINUTE);
  await ann.does('markRead');
  await bob.say('unread');
  await world.pass(MINUTE);
  const key = await ann.ask('generateKey', { curve: 'ed25519', name: 'Work' });
  await ann.ask('setDirectLinks', { enabled: false });
  await ann.does('setGroupDirectLinks', { enabled: false });
  ann.goOffline();
  await ann.say('unsent');
  await ann.does('saveDraft', { text: 'half a thought' });
  const plaintext = await backUp(ann);
  const { deviceSecret, device } = (await replicaOf(ann)).state;
  expect(Buffer.from(plaintext).includes(deviceSecret)).toBe(false);
  ann.kill();

  await restore(desk, plaintext);
  await world.pass(MINUTE);
  expect(await appOf(desk)).toMatchObject({ me: { name: 'Ann' }, directLinks: false, phrase: 'remind' });
  expect(await keysOf(desk)).toEqual([key]);
  expect(await desk.view()).toMatchObject({
    ...{ name: 'Allotment club', role: 'owner', unread: 1, draft: 'half a thought', directLinks: false },
    invites: [{ code: world.invite.code }],
  });
  await desk.say('from the desk');
  expect((await replicaOf(desk)).state.ownLogs).not.toContain(device);

  desk.goOnline();
  await world.pass(5 * MINUTE);
  expect(await bob.texts()).toEqual(['read', 'unread', 'unsent', 'from the desk']);
  expect((await bob.view()).members.map(({ name, forked }) => [name, forked])).toEqual([
    ['Ann', false],
    ['Bob', false],
  ]);
});

test('an old backup catches up past a change of key, and renames nobody', async () => {
  const { world, ann, bob, cyd, desk } = await setUp('Cyd');
  const plaintext = await backUp(bob);
  await savePhrase(bob);
  await bob.ask('setName', { name: 'Robert' });
  await ann.actOn(cyd, 'remove', KEEP);
  await ann.say('without Cyd');
  await world.pass(MINUTE);
  await restore(desk, plaintext);
  await desk.say('still here');
  desk.goOnline();
  await world.pass(5 * MINUTE);
  for (const person of [ann, desk]) expect(await person.texts()).toEqual(['without Cyd', 'still here']);
  expect(await cyd.texts()).toEqual([]);
  for (const device of [bob, desk]) {
    expect(await appOf(device)).toMatchObject({ me: { name: 'Robert' }, phrase: 'saved' });
  }
});

test('a restore into the same profile takes nothing away, and does not bring the phrase back', async () => {
  const { world, ann } = await setUp();
  await ann.say('before');
  const kept = await ann.ask('generateKey', { curve: 'ed25519', name: 'Old name' });
  await ann.ask('generateKey', { curve: 'ed25519', name: 'Deleted by mistake' });
  await world.finish(ann.ask('importKeys', { file: CONTACT, name: 'Distrusted' }));
  const plaintext = await backUp(ann);
  await ann.say('after');
  for (const { id } of await keysOf(ann)) if (id !== kept.id) await ann.ask('removeKey', { id });
  await ann.ask('renameKey', { id: kept.id, name: 'New name' });
  await ann.ask('setName', { name: 'Annie' });
  await savePhrase(ann);
  const { ownLogs } = (await replicaOf(ann)).state;
  ann.goOffline();

  await restore(ann, plaintext);
  expect(await appOf(ann)).toMatchObject({ me: { name: 'Annie' }, phrase: 'saved' });
  expect([await ann.texts(), await keyNames(ann)]).toEqual([
    ['before', 'after'],
    ['Deleted by mistake', 'New name'],
  ]);
  expect((await replicaOf(ann)).state.ownLogs).toEqual(ownLogs);
});

test("another person's groups are left alone, and an unused identity's signing key is kept", async () => {
  const { world, ann, bob } = await setUp();
  const plaintext = await backUp(ann);
  const before = bob.store.clone().rows;
  await expect(restore(bob, plaintext)).rejects.toMatchObject({ code: 'other-identity' });
  expect(bob.store.rows).toEqual(before);

  const stranger = await world.addPerson('Typed by mistake');
  const [{ id }] = await stranger.ask('listKeys');
  await restore(stranger, plaintext);
  expect((await appOf(stranger)).me).toEqual((await appOf(ann)).me);
  expect(await keysOf(stranger)).toMatchObject([{ id, name: 'Typed by mistake' }]);
});

test('a group that was left, lost or closed comes back with its history, read-only', async () => {
  const { world, ann, bob, cyd } = await setUp('Cyd');
  for (const person of [ann, bob, cyd]) await person.say(person.name);
  await world.pass(MINUTE);
  for (const act of [() => bob.does('leave'), () => ann.actOn(cyd, 'remove', KEEP), () => ann.does('closeGroup')]) {
    await act();
    await world.pass(MINUTE);
  }
  for (const [state, person] of Object.entries({ left: bob, removed: cyd, closed: ann })) {
    const desk = await restore(await world.addBrowser('Desk', { online: false }), await backUp(person));
    expect([await desk.state(), (await desk.texts()).sort()]).toEqual([state, ['Ann', 'Bob', 'Cyd']]);
    desk.goOnline();
    await world.pass(MINUTE);
    expect(await desk.view()).toMatchObject({ standing: { state }, syncing: false, name: 'Allotment club' });
    await expect(desk.say('no')).rejects.toMatchObject({ code: state === 'closed' ? 'group-closed' : 'not-a-member' });
  }
});

test('a hand-over stays trusted', async () => {
  const { world, ann, bob, desk } = await setUp();
  await ann.actOn(bob, 'handOver');
  await world.pass(MINUTE);
  await restore(desk, await backUp(ann));
  expect(await desk.roles()).toEqual({ Ann: 'admin', Bob: 'owner' });
  expect((await replicaOf(desk)).state.handOvers).toHaveLength(1);
});

test('a backup outlasts its worker and new messages, and a broken-off restore can be run again', async () => {
  const { world, ann, bob, desk } = await setUp();
  await sayMuch(bob);
  await world.pass(MINUTE);
  const texts = await ann.texts();
  let parts = 0;
  const plaintext = await backUp(ann, async (name) => {
    await ann.restart();
    if (name !== 'backupEntries') return;
    await bob.say(`meanwhile ${++parts}`);
    await world.until(async () => (await ann.texts()).length === texts.length + parts);
  });
  expect(parts).toBeGreaterThan(1);

  let sent = 0;
  const breakOff = () => ++sent === 2 && Promise.reject(new Error('tab closed'));
  await expect(restore(desk, plaintext, breakOff)).rejects.toThrow('tab closed');
  expect((await desk.texts()).length).toBeLessThan(texts.length);
  await restore(desk, plaintext, () => desk.restart());
  expect([await desk.state(), await desk.texts()]).toEqual(['member', texts]);
});

test('after a recovery, a restore brings all the history before the old devices are cut off', async () => {
  const { world, ann, bob, desk } = await setUp();
  const phrase = await savePhrase(ann);
  ann.goOffline();
  await ann.say('only in the backup');
  const plaintext = await backUp(ann);
  ann.kill();
  world.relay.wipe();
  desk.goOnline();
  await recover(desk, phrase, { anyway: true });
  // A part may end after any record, and the relay may answer before the next.
  for await (const record of unframe(streamed(plaintext))) {
    await desk.ask('restoreRecords', { label: 'Desk', records: [Buffer.from(record).toString('base64')] });
    await world.pass(MINUTE);
  }
  await world.pass(5 * MINUTE);
  expect([await desk.state(), await desk.texts()]).toEqual(['member', ['only in the backup']]);
  expect([(await bob.view()).members[0].recovered, await bob.texts()]).toEqual([true, ['only in the backup']]);
});

test('a damaged group is reported and spoils no other, and one deleted half-way fails the backup', async () => {
  const { world, ann, desk } = await setUp();
  const [lost] = await ann.store.keys('groups/');
  await world.found(ann, 'Sound');
  ann.store.rows.delete(`group/${lost.slice('groups/'.length)}/state`);
  await ann.restart();
  const tally = newTally();
  const plaintext = await joined(fetchBackup(askOf(ann), tally));
  expect(tally).toMatchObject({ groups: 1, damaged: 1, written: tally.total });
  expect((await recordsIn(plaintext)).at(-1)).toEqual({ kind: 'end' });
  expect(await (await restore(desk, plaintext)).state()).toBe('member');

  const deleting = (name) => name === 'backupEntries' && ann.does('deleteGroup');
  await expect(backUp(ann, deleting)).rejects.toMatchObject({ code: 'backup-group-gone' });
});
