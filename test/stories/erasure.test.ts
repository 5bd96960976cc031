import { hexToBytes } from '@noble/hashes/utils.js';
import { parse } from 'valibot';
import { expect, test, vi } from 'vitest';
import { writeContent } from '../../core/content/kinds.ts';
import { takeEntries } from '../../core/group/intake.ts';
import { withoutBody } from '../../core/log/entry.ts';
import { rowKey } from '../../core/storage/row-index.ts';
import { countMissing, describe, findLack, haveSchema } from '../../core/sync/have.ts';
import { replicaOf, storedBy } from '../simulation/insider.ts';
import { DAY, HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';
import { expectVoid, setUp } from './cheating.ts';

const SECRET = 'The key is under the pot';

const shown = async (person) => (await person.messages()).map(({ text, event }) => event?.kind ?? text);

async function expectErased(people, ...texts) {
  for (const person of people) {
    const stored = await storedBy(person);
    expect(
      texts.filter((text) => stored.includes(text)),
      person.name,
    ).toEqual([]);
    expect((await person.view()).missing, person.name).toBe(0);
  }
}

async function told(...names) {
  const world = new World();
  const people = await world.groupOf(...names);
  await people[1].say(SECRET);
  await world.pass(5 * SECOND);
  expect(await storedBy(people[0])).toContain(SECRET);
  return [world, ...people];
}

test.each(['keeps the envelope', 'was wiped and refilled'])(
  'a deletion erases every version everywhere, also at a newcomer whose relay %s',
  async (relay) => {
    const [world, ann, bob] = await told('Ann', 'Bob');
    await bob.on(SECRET, 'editMessage', { text: 'Or under the mat' });
    await world.pass(5 * SECOND);
    await ann.on('Or under the mat', 'react', { emoji: '🗝', on: true });
    await ann.on('Or under the mat', 'pin', { on: true });
    await bob.on('Or under the mat', 'deleteMessage');
    await bob.say('Forget that');
    await world.pass(5 * SECOND);
    if (relay !== 'keeps the envelope') world.relay.wipe();
    await world.pass(2 * HOUR);
    const cyd = await world.addPerson('Cyd', { zone: undefined });
    await world.join(cyd, world.invite.code);
    await world.pass(MINUTE);
    await ann.restart();
    await world.pass(MINUTE);
    for (const person of [ann, bob, cyd]) {
      expect([await shown(person), await person.does('pins')]).toEqual([['deleted', 'Forget that'], []]);
    }
    await expectErased([ann, bob, cyd], SECRET, 'Or under the mat', '🗝');
    expect((await ann.view()).unread).toBe(1);
  },
);

test("an edit that races an admin's deletion is erased too", async () => {
  const [world, ann, bob] = await told('Ann', 'Bob');
  bob.goOffline();
  await ann.on(SECRET, 'deleteMessage');
  await world.pass(MINUTE);
  await bob.on(SECRET, 'editMessage', { text: 'Or under the mat' });
  bob.goOnline();
  await world.pass(MINUTE);
  for (const person of [ann, bob]) {
    expect(await person.messages()).toMatchObject([{ text: '', event: { kind: 'deleted', by: { name: 'Ann' } } }]);
  }
  await expectErased([ann, bob], SECRET, 'Or under the mat');
});

test('a message that is deleted before it goes out reaches nobody', async () => {
  const [world, ann, bob] = await told('Ann', 'Bob');
  bob.goOffline();
  await bob.say('Second thoughts');
  await bob.on('Second thoughts', 'deleteMessage');
  bob.goOnline();
  await world.pass(MINUTE);
  expect(await shown(ann)).toEqual([SECRET, 'deleted']);
  expect((await bob.messages())[1].delivery).toEqual({ state: 'sent' });
  await expectErased([ann, bob], 'Second thoughts');
});

test('a member cannot delete as an admin, nor a former admin by dating it back', async () => {
  const { world, ann, bob, mal, cheat } = await setUp(async ({ ann, bob, mal }) => {
    await ann.actOn(mal, 'setRole', { role: 'admin' });
    await bob.say(SECRET);
  });
  await ann.actOn(mal, 'setRole', { role: 'member' });
  await world.pass(MINUTE);
  const message = hexToBytes((await ann.message(SECRET)).key);
  const backDated = [cheat.act({ kind: 'erase', channel: null, message }), cheat.act({ kind: 'lifetime', seconds: 1 })];
  cheat.heads = (await replicaOf(ann)).frontier.map(({ id }) => id);
  const asMember = cheat.act({ kind: 'erase', channel: null, message });
  cheat.publish(...backDated, asMember);
  await world.pass(MINUTE);
  await expectVoid(bob, ...backDated, asMember);
  expect([await shown(bob), (await bob.view()).lifetime]).toEqual([[SECRET], null]);
  await expect(bob.does('setLifetime', { seconds: 60 })).rejects.toThrow('not-allowed');
});

test.each([
  ['comes back from a relay', false],
  ['shows as a gap if nobody has it', true],
])('a message whose deletion proves void %s', async (_, wiped) => {
  const [world, ann, bob, cyd] = await told('Ann', 'Bob', 'Cyd');
  await ann.actOn(cyd, 'setRole', { role: 'admin' });
  await bob.say('Still here');
  await world.pass(5 * SECOND);
  ann.goOffline();
  await ann.actOn(cyd, 'setRole', { role: 'member' });
  await cyd.on(SECRET, 'deleteMessage');
  await world.pass(5 * SECOND);
  expect(await shown(bob)).toEqual(['deleted', 'Still here']);
  ann.goOnline();
  await world.until(async () => (await bob.roles()).Cyd === 'member');
  if (wiped) world.relay.wipe();
  ann.kill();
  for (const person of [bob, cyd]) person.zone = undefined;
  await world.pass(HOUR);
  for (const person of [bob, cyd]) {
    const expected = wiped ? [{ text: 'Still here', missingBefore: 1 }] : [{ text: SECRET }, { missingBefore: 0 }];
    expect(await person.messages()).toMatchObject(expected);
  }
});

test('a body that a member withholds is missed, and taken when it comes', async () => {
  const { world, ann, cheat } = await setUp();
  const entry = cheat.message(SECRET);
  cheat.publish(withoutBody(entry));
  await world.pass(5 * SECOND);
  expect([await shown(ann), (await ann.view()).missing]).toEqual([[], 1]);
  cheat.publish(entry);
  await world.pass(5 * SECOND);
  expect([await shown(ann), (await ann.view()).missing]).toEqual([[SECRET], 0]);
});

test('a body is missed until it has come, in whatever company and order its copies and its rival at a fork do', async () => {
  const { ann, cheat } = await setUp();
  const { last } = cheat.log;
  const entry = cheat.message(SECRET);
  cheat.log.last = last;
  const [rival, bare] = [cheat.message('A rival'), withoutBody(entry)];
  for (const batches of [[[bare, entry]], [[entry, bare]], [[bare], [rival], [entry]], [[rival], [bare], [entry]]]) {
    const replica = await replicaOf(ann);
    for (const batch of batches) {
      if (batch === batches[2]) expect(countMissing(replica)).toBe(1);
      await takeEntries(replica, batch);
    }
    expect([countMissing(replica), (await replica.logs.find(entry.device, entry)).body]).toEqual([0, entry.body]);
  }
});

test("a body that nobody has does not hide a removed member's earlier messages from a newcomer", async () => {
  const { world, ann, mal, cheat } = await setUp();
  cheat.publish(cheat.message('Before'), withoutBody(cheat.message(SECRET)), cheat.message('Then after'));
  await world.pass(5 * SECOND);
  await ann.actOn(mal, 'remove', { withMessages: false });
  world.relay.wipe();
  await world.pass(2 * HOUR);
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, (await ann.invite()).code);
  await world.pass(MINUTE);
  expect([(await cyd.texts()).sort(), (await cyd.view()).missing]).toEqual([['Before', 'Then after'], 1]);
});

test('more gaps than a request can list do not make it ask for all that follows them', async () => {
  const { ann, bob, cheat } = await setUp();
  const entries = Array.from({ length: 100 }, (_, n) => cheat.message(`${n}`));
  const [asker, helper] = [await replicaOf(ann), await replicaOf(bob)];
  await takeEntries(helper, entries);
  await takeEntries(
    asker,
    entries.map((entry, n) => (n < 80 && n % 2 ? withoutBody(entry) : entry)),
  );
  const [have] = await describe(asker, true);
  const lack = (await findLack(helper, parse(haveSchema, have))).logs.get(cheat.log.device);
  expect([lack[0][0], lack.at(-1)[1]]).toEqual([entries[1].seq, entries[79].seq]);
});

test('deleting a message again and again does not read its reactions each time', async () => {
  const { ann, cheat } = await setUp();
  const message = cheat.message(SECRET);
  const remarks = (content) => Array.from({ length: 20 }, () => cheat.remark(rowKey(message), content));
  const replica = await replicaOf(ann);
  await takeEntries(replica, [message, ...remarks({ kind: 'reaction', emoji: '🗝', on: true })]);
  const reads = vi.spyOn(replica.logs, 'atMany');
  await takeEntries(replica, remarks({ kind: 'delete' }));
  expect(reads).toHaveBeenCalledTimes(1);
  expect((await replica.logs.find(message.device, message)).body).toBeNull();
});

test('a message that still waits to be judged is erased too, when it is deleted or expires', async () => {
  const { world, ann, cheat } = await setUp();
  const deleted = cheat.message(SECRET);
  const edit = cheat.remark(rowKey(deleted), { kind: 'edit', text: 'Or under the mat' });
  const fleeting = cheat.remark(null, { kind: 'message', text: 'Fleeting', at: 0 }, { expires: cheat.now + MINUTE });
  cheat.message('Lost, and with it the signature for those three');
  cheat.publish(...[deleted, edit, fleeting].map((entry) => ({ ...entry, signature: null })));
  const onDisk = async () => {
    const stored = await storedBy(ann);
    return [SECRET, 'Or under the mat', 'Fleeting'].filter((text) => stored.includes(text));
  };
  await world.pass(5 * SECOND);
  expect(await onDisk()).toHaveLength(3);
  cheat.publish(cheat.remark(rowKey(deleted), { kind: 'delete' }));
  await world.pass(5 * SECOND);
  expect(await onDisk()).toEqual(['Fleeting']);
  await world.pass(MINUTE);
  expect(await onDisk()).toEqual([]);
});

test('an admin can take down a message that was written so as not to be erased, and sees when that is out', async () => {
  const { world, ann, bob, cheat } = await setUp();
  cheat.publish(cheat.append(writeContent({ kind: 'message', text: 'Abuse', at: 0 }, cheat.random), false));
  await world.pass(5 * SECOND);
  expect(await ann.message('Abuse')).toMatchObject({ deletable: true });
  ann.goOffline();
  await ann.on('Abuse', 'deleteMessage');
  expect(await ann.messages()).toMatchObject([{ delivery: { state: 'waiting' } }]);
  ann.goOnline();
  await world.pass(MINUTE);
  for (const person of [ann, bob]) {
    expect(await person.messages()).toMatchObject([{ text: '', delivery: null, event: { by: { name: 'Ann' } } }]);
    expect(await person.view()).toMatchObject({ unread: 0, missing: 0, last: null });
  }
});

test('a message that expired while the computer slept is hidden at once, and erased within a minute', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  await ann.does('setLifetime', { seconds: 3600 });
  await ann.say('Fleeting');
  ann.goOffline();
  await world.pass(20 * MINUTE);
  // The clock has run on, and the timers have not.
  ann.skew += 2 * HOUR;
  expect([await shown(ann), (await ann.view()).last]).toEqual([['lifetime'], null]);
  expect(await storedBy(ann)).toContain('Fleeting');
  await world.pass(MINUTE);
  await expectErased([ann], 'Fleeting');
});

test('disappearing messages go with their edits, also offline, and a newcomer misses nothing', async () => {
  const [world, ann, bob] = await told('Ann', 'Bob');
  await ann.does('setLifetime', { seconds: 3600 });
  await world.pass(5 * SECOND);
  await bob.say('Fleeting');
  await bob.on('Fleeting', 'editMessage', { text: 'Passing' });
  await world.pass(59 * MINUTE);
  expect(await shown(ann)).toEqual([SECRET, 'lifetime', 'Passing']);
  ann.goOffline();
  await world.pass(2 * MINUTE);
  expect(await ann.view()).toMatchObject({ unread: 1, last: { text: SECRET } });
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, world.invite.code);
  await world.pass(MINUTE);
  for (const person of [ann, bob, cyd]) expect(await shown(person)).toEqual([SECRET, 'lifetime']);
  await expectErased([ann, bob, cyd], 'Fleeting', 'Passing');
});

test.each([DAY, -DAY])('a clock that is %i ms wrong neither hastens nor delays that', async (skew) => {
  const world = new World();
  world.relay.tellsTime = true;
  const [ann] = await world.groupOf('Ann');
  const bob = await world.addPerson('Bob', { skew });
  await world.join(bob, world.invite.code);
  await ann.does('setLifetime', { seconds: 3600 });
  await world.pass(MINUTE);
  await ann.say('From Ann');
  await world.pass(SECOND);
  await bob.say('From Bob');
  await world.pass(MINUTE);
  bob.goOffline();
  await bob.restart();
  await world.pass(50 * MINUTE);
  for (const person of [ann, bob]) expect(await person.texts()).toEqual(['From Ann', 'From Bob']);
  await world.pass(10 * MINUTE);
  for (const person of [ann, bob]) expect(await person.texts()).toEqual([]);
  await expectErased([ann, bob], 'From Ann', 'From Bob');
});
