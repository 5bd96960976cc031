import { expect, test } from 'vitest';
import { STORED_KIND } from '../../../core/nostr/event.ts';
import { HOUR, MINUTE, SECOND } from '../../simulation/world.ts';
import { health, worldOf } from './world.ts';

test.each([
  ['cuts its replies short', { replyLimit: 20 }],
  ['demands NIP-42', { requiresAuth: true }],
  ['sends replies in any order', { shuffles: true, replyLimit: 20 }],
  ['sends everything twice', { repeats: 1 }],
])('a relay that %s serves as well as any', async (_, habits) => {
  const world = worldOf(1, habits);
  const [ann] = await world.groupOf('Ann');
  const said = Array.from({ length: 70 }, (_, index) => `${index}`);
  for (const text of said) {
    await ann.say(text);
    await world.pass(100);
  }
  ann.kill();
  const bob = await world.addPerson('Bob');
  await world.join(bob, world.invite.code);
  await world.pass(10 * SECOND);
  expect(await bob.texts()).toEqual(said);
});

test('one connection serves sixty groups, within ten subscriptions', async () => {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  for (let count = 0; count < 60; count++) await bob.ask('createGroup', { name: `${count}`, token: `${count}` });
  await bob.restart();
  await world.pass(MINUTE);
  await ann.say('heard');
  await world.pass(SECOND);
  expect(await bob.texts()).toEqual(['heard']);
  expect([...world.relay.sessions].filter(({ person }) => person === bob)).toHaveLength(1);
});

test('a mute relay, which refuses what nobody hears, still counts as working', async () => {
  const world = worldOf(1, {
    refuses: ({ kind }) => (kind === STORED_KIND ? undefined : 'mute: no one was listening'),
  });
  const [ann] = await world.groupOf('Ann');
  await world.pass(HOUR);
  expect(await health(ann)).toEqual(['working']);
});

test('a group with more mailboxes than a filter holds is read', async () => {
  const world = worldOf();
  const [ann] = await world.groupOf('Ann');
  ann.goOffline();
  for (let count = 0; count < 200; count++) await ann.invite({ needsApproval: true });
  // Publishing them all would only cost time.
  world.relay.ignores = (verb) => verb === 'EVENT';
  ann.goOnline();
  await world.pass(5 * SECOND);
  expect(await ann.view()).toMatchObject({ relays: [{ state: 'working' }], syncing: false });
});

test('requests that need one key at once share an AUTH', async () => {
  const world = worldOf(1, { requiresAuth: true });
  const [ann] = await world.groupOf('Ann');
  for (const name of 'abcde') await ann.ask('createGroup', { name, token: name });
  await world.pass(MINUTE);
  world.latency = [20, 20];
  world.relay.signIns = [];
  await ann.restart();
  await world.pass(MINUTE);
  const ids = world.relay.signIns.map(({ id }) => id);
  expect(ids.length).toBeGreaterThan(0);
  expect(ids).toEqual([...new Set(ids)]);
});

test.each([
  [30, 'online'],
  [120, 'offline'],
])('a sign of life that a relay has kept for %i s shows its sender as %s', async (seconds, presence) => {
  const world = worldOf(1, { keepsEphemeral: 300 });
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  bob.kill();
  await ann.restart();
  await world.pass(5 * SECOND);
  ann.kill();
  await world.pass(seconds * SECOND);
  await bob.start();
  await world.pass(5 * SECOND);
  expect((await bob.view()).members.find(({ name }) => name === 'Ann').presence).toBe(presence);
});
