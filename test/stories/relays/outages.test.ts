import { expect, test } from 'vitest';
import { EPHEMERAL_KIND, STORED_KIND } from '../../../core/nostr/event.ts';
import { HOUR, MINUTE, SECOND } from '../../simulation/world.ts';
import { deliveries, health, worldOf } from './world.ts';

test('a relay that is down is tried ever more rarely', async () => {
  const world = worldOf();
  const [ann] = await world.groupOf('Ann');
  world.relay.stop();
  ann.dialled = [];
  await world.pass(10 * MINUTE);
  expect(ann.dialled.length).toBeGreaterThan(5);
  expect(ann.dialled.length).toBeLessThan(30);
  expect(await health(ann)).toEqual(['unreachable']);
});

test('after a long outage a relay is dialled rarely, and at once when the user sends', async () => {
  const world = worldOf();
  const [ann] = await world.groupOf('Ann');
  world.relay.stop();
  await world.pass(HOUR);
  ann.dialled = [];
  await world.pass(HOUR);
  expect(ann.dialled.length).toBeLessThan(40);
  world.relay.start();
  await ann.say('hello');
  await world.pass(SECOND);
  expect(await deliveries(ann)).toEqual([{ state: 'sent' }]);
});

test.each([
  ['ephemeral events', ({ kind }) => kind === EPHEMERAL_KIND],
  ['any event', () => true],
])('a relay that says no OK to %s keeps its connection, and serves', async (_, omitsOk) => {
  const world = worldOf(1, { omitsOk });
  const [ann] = await world.groupOf('Ann');
  await world.pass(MINUTE);
  const stored = world.relay.events.length;
  await ann.say('hello');
  await world.pass(25 * MINUTE);
  expect([ann.dialled.length, world.relay.events.length - stored]).toEqual([1, 1]);
  expect([await health(ann), await deliveries(ann)]).toEqual([['working'], [{ state: 'sent' }]]);
});

test('an event that is ignored fails alone, says why, and is tried ever more rarely', async () => {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  let tries = 0;
  world.relay.ignores = (verb, { kind }) => verb === 'EVENT' && kind === STORED_KIND && ++tries;
  await ann.say('hello');
  await world.pass(HOUR);
  expect([ann.dialled.length, await health(ann)]).toEqual([1, ['silent']]);
  expect(await deliveries(ann)).toEqual([{ state: 'failed', reason: 'unanswered', detail: '' }]);
  expect(tries).toBeLessThan(20);
  world.relay.ignores = () => false;
  await world.pass(15 * MINUTE);
  expect([await bob.texts(), await health(ann)]).toEqual([['hello'], ['working']]);
});

test('a request to read that is ignored fails alone too', async () => {
  const world = worldOf(1, { ignores: (verb, filter) => verb === 'REQ' && '#y' in filter });
  const [ann] = await world.groupOf('Ann');
  await world.pass(10 * MINUTE);
  expect([ann.dialled.length, await health(ann)]).toEqual([1, ['silent']]);
});

test('a connection that has died without closing is replaced', async () => {
  const world = worldOf();
  const [ann] = await world.groupOf('Ann');
  for (const session of world.relay.sessions) session.send = () => undefined;
  await world.pass(2 * MINUTE);
  expect([ann.dialled.length, await health(ann)]).toEqual([2, ['working']]);
});

test('one working relay of three is enough, and the others are filled in later', async () => {
  const world = worldOf(3);
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  world.relays[0].stop();
  world.relays[1].refuses = () => 'blocked: no';
  await ann.say('through the third');
  await world.pass(SECOND);
  expect([await bob.texts(), await health(ann)]).toEqual([
    ['through the third'],
    ['unreachable', 'refusing', 'working'],
  ]);

  ann.kill();
  world.relays[0].start();
  await world.pass(5 * MINUTE);
  bob.kill();
  for (const relay of world.relays.slice(1)) relay.stop();
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, world.invite.code);
  await world.pass(MINUTE);
  expect(await cyd.texts()).toEqual(['through the third']);
});

test('a member who was offline through a change of relays finds the new ones', async () => {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  bob.kill();
  const fresh = world.addRelay();
  await ann.does('setGroupRelays', { relays: [fresh.url] });
  await world.pass(MINUTE);
  await ann.say('on the new relay');
  await world.pass(MINUTE);
  ann.kill();

  await bob.start();
  await world.pass(MINUTE);
  expect(await bob.texts()).toEqual(['on the new relay']);
  expect(world.relay.sessions.size).toBe(0);
});

test('if every old relay is gone, a fresh code finds the group, and makes no second member', async () => {
  const world = worldOf();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  world.relay.stop();
  await bob.say('stranded');
  await ann.does('setGroupRelays', { relays: [world.addRelay().url] });
  await ann.actOn(cyd, 'remove', { withMessages: false });
  await ann.say('moved');
  const { code } = await ann.invite();
  await world.pass(MINUTE);

  await bob.ask('join', { text: code });
  await world.pass(MINUTE);
  for (const person of [ann, bob]) {
    expect([(await person.texts()).toSorted(), await person.roles()]).toEqual([
      ['moved', 'stranded'],
      { Ann: 'owner', Bob: 'member' },
    ]);
  }
});
