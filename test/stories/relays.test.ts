import { expect, test } from 'vitest';
import { STORED_KIND } from '../../core/nostr/event.ts';
import { Mailboxes } from '../../core/sync/mailbox.ts';
import { readableBy, replicaOf } from '../simulation/insider.ts';
import { DAY, HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';

/** Relays alone carry everything here. */
function worldOf(relays = 1, habits = {}) {
  const world = new World(1, relays);
  world.zone = undefined;
  for (const relay of world.relays) Object.assign(relay, habits);
  return world;
}

const health = async (person) => (await person.view()).relays.map(({ state }) => state);

test.each([
  ['cuts its replies short', { replyLimit: 20 }],
  ['demands NIP-42', { requiresAuth: true }],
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

test('a rate limit is waited out, and the messages that gathered go as one event', async () => {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  world.relay.refuses = () => 'rate-limited: slow down';
  const start = world.relay.received.length;
  for (let index = 0; index < 50; index++) {
    await ann.say(`${index}`);
    await world.pass(SECOND);
  }
  expect(world.relay.received.length - start).toBeLessThan(10);
  expect((await ann.messages())[0].delivery).toEqual({ state: 'waiting' });
  const stored = world.relay.events.length;
  world.relay.refuses = () => undefined;
  await world.pass(2 * MINUTE);
  expect([(await bob.texts()).length, world.relay.events.length - stored]).toEqual([50, 1]);
});

test('a refusal that comes only as a NOTICE is shown', async () => {
  const world = worldOf(1, { refusesByNotice: true });
  const [ann] = await world.groupOf('Ann');
  world.relay.refuses = () => 'restricted: pay first';
  await ann.say('hello');
  await world.pass(MINUTE);
  expect((await ann.messages())[0].delivery).toEqual({
    state: 'failed',
    reason: 'refused',
    detail: 'restricted: pay first',
  });
});

test('a mute relay, which refuses what nobody hears, still counts as working', async () => {
  const world = worldOf(1, {
    refuses: ({ kind }) => (kind === STORED_KIND ? undefined : 'mute: no one was listening'),
  });
  const [ann] = await world.groupOf('Ann');
  await world.pass(HOUR);
  expect(await health(ann)).toEqual(['working']);
});

test("a relay's OK is not believed until it has given an event back", async () => {
  const world = worldOf(1, { forgetful: true });
  const [ann] = await world.groupOf('Ann');
  await ann.say('hello');
  await world.pass(MINUTE);
  expect([await health(ann), (await ann.messages())[0].delivery]).toEqual([['forgetful'], { state: 'waiting' }]);
});

test('checking a relay writes and reads back', async () => {
  const world = worldOf(4);
  Object.assign(world.relays[1], { forgetful: true });
  Object.assign(world.relays[2], { refuses: () => 'blocked: no' });
  world.relays[3].stop();
  const ann = await world.addPerson('Ann');
  const results = [];
  for (const { url } of world.relays) results.push(await world.finish(ann.ask('checkRelay', { url })));
  expect(results.map(({ state, detail }) => state + detail)).toEqual([
    'working',
    'forgetful',
    'refusingblocked: no',
    'unreachable',
  ]);
  expect(world.relay.sessions.size).toBe(0);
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

test('a wiped relay is mended, each lost message by about one member, so that an old code works again', async () => {
  const world = worldOf();
  const [ann, ...others] = await world.groupOf('Ann', 'Bob', 'Cyd', 'Dee', 'Eli');
  await ann.does('revokeInvite', { invite: (await ann.invite({ uses: 3 })).id });
  const said = Array.from({ length: 12 }, (_, index) => `${index}`.padEnd(15_000, '.'));
  for (const text of said) await ann.say(text);
  await world.pass(MINUTE);
  ann.kill();

  world.relay.wipe();
  await world.pass(HOUR + 5 * MINUTE);
  const large = world.relay.events.filter(({ content }) => content.length > 15_000);
  expect(large.length).toBeLessThan(2 * said.length);
  for (const person of others) person.kill();
  const fay = await world.addPerson('Fay');
  await world.join(fay, world.invite.code);
  await world.pass(MINUTE);
  expect(await fay.texts()).toEqual(said);
});

test('a hidden last message, which leaves no gap, still arrives', async () => {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const before = new Set(world.relay.events);
  world.relay.hides = (event, reader) => reader === bob && event.kind === STORED_KIND && !before.has(event);
  await ann.say('hidden');
  await world.pass(SECOND);
  const hidden = world.relay.events.at(-1);
  world.relay.hides = (event, reader) => reader === bob && event === hidden;
  expect(await bob.texts()).toEqual([]);
  await world.until(async () => (await bob.texts()).length === 1, 12 * MINUTE);
});

test('a gap is shown as one, and is filled by a member who is never online at the same time', async () => {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  bob.kill();
  const before = world.relay.events.length;
  await ann.say('lost');
  await world.pass(SECOND);
  const hidden = world.relay.events[before];
  world.relay.hides = (event, reader) => reader === bob && event === hidden;
  await ann.say('kept');
  await world.pass(SECOND);
  ann.kill();

  await bob.start();
  await world.pass(DAY);
  expect(await bob.messages()).toMatchObject([{ text: 'kept', missingBefore: 1 }]);
  expect((await bob.view()).missing).toBe(1);
  bob.kill();

  await ann.start();
  await world.pass(MINUTE);
  ann.kill();
  await bob.start();
  await world.pass(MINUTE);
  expect([await bob.texts(), (await bob.view()).missing]).toEqual([['lost', 'kept'], 0]);
});

test('a member whose seal was lost gets the key from another, with the rotator gone', async () => {
  const world = worldOf();
  const [ann, bob, cyd, dee] = await world.groupOf('Ann', 'Bob', 'Cyd', 'Dee');
  const sealBox = new Mailboxes(world.group).seals((await replicaOf(bob)).env.identity.address).tag;
  world.relay.hides = (event, reader) => reader === bob && event.tags[0][1] === sealBox;
  bob.kill();
  await ann.actOn(dee, 'remove', { withMessages: false });
  await ann.say('under the new key');
  await world.pass(MINUTE);
  ann.kill();

  await bob.start();
  await world.until(async () => (await bob.texts()).length === 1, MINUTE);
  expect(await cyd.texts()).toEqual(['under the new key']);
  expect(await readableBy(dee, [world.invite.code])).toEqual(new Set());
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

test.each([
  [DAY, true],
  [DAY, false],
  [-DAY, true],
  [-DAY, false],
])('a clock wrong by %i ms neither reorders nor locks out (the relay tells its time: %s)', async (skew, tellsTime) => {
  const world = worldOf(1, { tellsTime });
  const [ann, cyd] = await world.groupOf('Ann', 'Cyd');
  await world.pass(HOUR);
  await cyd.say('first');
  await world.pass(SECOND);
  cyd.kill();
  const bob = await world.addPerson('Bob', { skew });
  await world.join(bob, world.invite.code);
  await world.pass(5 * SECOND);
  const said = ['question', 'answer', 'another question', 'another answer'];
  for (const [index, text] of said.entries()) {
    await [ann, bob][index % 2].say(text);
    await world.pass(2 * SECOND);
  }
  expect((await ann.view()).members.find(({ name }) => name === 'Bob').presence).toBe('online');
  ann.kill();
  bob.kill();
  await cyd.start();
  await world.pass(5 * SECOND);
  expect(await cyd.texts()).toEqual(['first', ...said]);
});

test("a fast clock does not end a short invite early, where the relay's time can be learned", async () => {
  const world = worldOf(1, { tellsTime: true });
  const [ann] = await world.groupOf('Ann');
  const invite = await ann.invite({ hours: 1 });
  await world.join(await world.addPerson('Bob', { skew: DAY }), invite.code);
  await world.pass(10 * MINUTE);
  expect((await ann.view()).invites[0]).toMatchObject({ id: invite.id, status: 'open' });
});
