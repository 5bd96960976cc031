import { expect, test } from 'vitest';
import { STORED_KIND } from '../../../core/nostr/event.ts';
import { Mailboxes } from '../../../core/sync/mailbox.ts';
import { readableBy, replicaOf } from '../../simulation/insider.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../simulation/world.ts';
import { deliveries, health, worldOf } from './world.ts';

const FORGOTTEN = { state: 'failed', reason: 'forgotten', detail: '' };

async function sayEach(person, count) {
  for (let index = 0; index < count; index++) {
    await person.say(`${index}`.padEnd(13_000, '.'));
    await person.world.pass(SECOND);
  }
}

const storedSince = ({ received }, start) => received.slice(start).filter(({ event }) => event.kind === STORED_KIND);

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

test('a reply that is merely short is not taken for a loss', async () => {
  const world = worldOf();
  const [ann] = await world.groupOf('Ann');
  await sayEach(ann, 6);
  // A reply by id is cut at two. Any other is empty, so that a false alarm would show as a refill.
  const [handle, start] = [world.relay.handle.bind(world.relay), world.relay.received.length];
  world.relay.handle = (session, [verb, id, filter]) =>
    handle(session, [verb, id, filter?.ids ? { ...filter, limit: 2 } : { ...filter, until: 0 }]);
  await world.pass(HOUR + MINUTE);
  expect(storedSince(world.relay, start)).toEqual([]);
});

test('a relay that drops old events is refilled ever more rarely, across restarts', async () => {
  const world = worldOf();
  const [ann] = await world.groupOf('Ann');
  await ann.ask('setPresence', { presence: 'invisible' });
  world.relay.maxEvents = 3;
  await sayEach(ann, 5);
  const refills = [];
  for (let hour = 0; hour < 18; hour++) {
    const start = world.relay.received.length;
    world.relay.events.shift();
    await ann.restart();
    await world.pass(MINUTE);
    if (storedSince(world.relay, start).length > 0) refills.push(hour);
    ann.kill();
    await world.pass(HOUR);
  }
  expect(refills).toEqual([0, 1, 3, 7, 15]);
});

/** Ann's one message is lost by the relay so often that the next refill waits. */
async function wornOut() {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  bob.kill();
  await ann.say('old');
  for (let count = 0; count < 3; count++) {
    await world.pass(MINUTE);
    world.relay.wipe();
    await ann.restart();
  }
  await world.pass(MINUTE);
  expect([world.relay.events, await deliveries(ann)]).toEqual([[], [FORGOTTEN]]);
  return { world, ann, bob };
}

test('while a refill waits, a new message goes, and a member gets what they ask for', async () => {
  const { world, ann, bob } = await wornOut();
  await ann.say('new');
  await world.pass(SECOND);
  expect(await deliveries(ann)).toEqual([FORGOTTEN, { state: 'sent' }]);
  await bob.start();
  await world.pass(MINUTE);
  expect(await bob.texts()).toEqual(['old', 'new']);
});

test('while a refill waits, a new invite works', async () => {
  const { world, ann } = await wornOut();
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, (await ann.invite()).code);
  await world.pass(MINUTE);
  expect(await cyd.texts()).toEqual(['old']);
});

test('trying again ends the wait for a refill', async () => {
  const { world, ann } = await wornOut();
  await ann.does('retry');
  await world.pass(SECOND);
  expect(await deliveries(ann)).toEqual([{ state: 'sent' }]);
});

test('a relay that has kept its refill for a day is mended at once again', async () => {
  const { world, ann } = await wornOut();
  await ann.does('retry');
  await world.pass(MINUTE);
  ann.kill();
  await world.pass(DAY);
  for (let count = 0; count < 2; count++) {
    await ann.restart();
    await world.pass(MINUTE);
    world.relay.wipe();
  }
  await ann.restart();
  await world.pass(MINUTE);
  expect(await deliveries(ann)).toEqual([{ state: 'sent' }]);
});

test('a message that the only relay has lost is no longer shown as sent, unless a member has it', async () => {
  const world = worldOf();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await ann.say('read');
  await world.pass(11 * MINUTE);
  bob.kill();
  await ann.say('unread');
  await world.pass(SECOND);
  world.relay.wipe();
  world.relay.forgetful = true;
  await world.pass(HOUR);
  expect(await deliveries(ann)).toEqual([{ state: 'sent' }, FORGOTTEN]);
});

test('a message that one relay has lost stays sent while another has it', async () => {
  const world = worldOf(2);
  const [ann] = await world.groupOf('Ann');
  await ann.say('hello');
  await world.pass(SECOND);
  world.relay.wipe();
  world.relay.forgetful = true;
  world.relays[1].stop();
  await ann.restart();
  await world.pass(MINUTE);
  expect([await health(ann), await deliveries(ann)]).toEqual([['forgetful', 'unreachable'], [{ state: 'sent' }]]);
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
