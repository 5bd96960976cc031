import { expect, test } from 'vitest';
import { listChannels } from '../../core/chat/channels.ts';
import { saveChannel } from '../../core/chat/writing.ts';
import { takeEntries } from '../../core/group/intake.ts';
import { remove } from '../../core/group/membership.ts';
import { replicaOf } from '../simulation/insider.ts';
import { MINUTE, SECOND, World } from '../simulation/world.ts';
import { THOROUGH } from '../support/thorough.ts';
import { setUp } from './cheating.ts';
import { link } from './devices.ts';

const PLANS = 'a'.repeat(16);

const reactions = async (person, text) =>
  (await person.message(text)).reactions.map(({ emoji, names }) => `${emoji} ${names}`);
const channel = async (person, id) => (await person.view()).channels.find((one) => one.id === id);

async function talking(...names) {
  const world = new World();
  const people = await world.groupOf(...names);
  await people[0].say('Seeds or plants?');
  await world.pass(5 * SECOND);
  return [world, ...people];
}

test('each channel has its own messages, unread count and draft', async () => {
  const [world, ann, bob] = await talking('Ann', 'Bob');
  await bob.does('saveChannel', { channel: PLANS, name: 'Plans', archived: false });
  await bob.say('Dig on Sunday', { channel: PLANS });
  await ann.does('saveDraft', { channel: PLANS, text: 'I can' });
  await world.pass(5 * SECOND);
  await ann.restart();
  expect([await ann.texts(), await ann.texts(PLANS)]).toEqual([['Seeds or plants?'], ['Dig on Sunday']]);
  expect((await ann.view()).channels).toMatchObject([
    { id: '', unread: 0, draft: '' },
    { name: 'Plans', unread: 1, draft: 'I can', firstUnread: (await ann.message('Dig on Sunday', PLANS)).key },
  ]);
  expect((await ann.view()).last.text).toBe('Dig on Sunday');

  const twin = { channel: 'b'.repeat(16), name: 'plans', archived: false };
  await expect(ann.does('saveChannel', twin)).rejects.toThrow('channel-name-taken');
  await expect(ann.say('Hello?', { channel: twin.channel })).rejects.toThrow('channel-unknown');
  await ann.does('saveChannel', { channel: PLANS, name: 'Old plans', archived: true });
  await world.pass(5 * SECOND);
  await expect(bob.say('One more', { channel: PLANS })).rejects.toThrow('channel-archived');
  expect(await bob.texts(PLANS)).toEqual(['Dig on Sunday']);
});

test("a channel's messages stay in sight when its maker is removed with theirs", async () => {
  const [world, ann, bob] = await talking('Ann', 'Bob');
  await bob.does('saveChannel', { channel: PLANS, name: 'Rude words', archived: false });
  await world.pass(5 * SECOND);
  await ann.say('Mine', { channel: PLANS });
  await ann.actOn(bob, 'remove', { withMessages: true });
  expect(await channel(ann, PLANS)).toMatchObject({ name: '' });
  expect(await ann.texts(PLANS)).toEqual(['Mine']);
});

test('a flood of channels does no lasting harm, once its author is removed with their messages', async () => {
  const { ann, mal, cheat } = await setUp(({ ann }) =>
    ann.does('saveChannel', { channel: PLANS, name: 'Plans', archived: false }),
  );
  const replica = await replicaOf(ann);
  const junk = (n) => [{ kind: 'message', text: 'Junk', at: 0 }, { channel: n.toString(16).padStart(16, '0') }];
  await takeEntries(
    replica,
    Array.from({ length: THOROUGH ? 500 : 101 }, (_, n) => cheat.remark(null, ...junk(n))),
  );
  const first = { id: '0'.repeat(16), name: 'Still renamed', archived: false };
  await saveChannel(replica, first);
  await expect(saveChannel(replica, { ...first, id: 'b'.repeat(16), name: 'New' })).rejects.toThrow('channel-limit');
  await remove(replica, cheat.seatOf(mal).id, true);
  expect((await listChannels(replica)).map(({ name }) => name)).toEqual(['', 'Still renamed', 'Plans']);
  expect(Object.keys(replica.state.reading)).toEqual(['']);
});

test('reading a channel on one device clears it, and no other, on the next', async () => {
  const [world, ann, bob] = await talking('Ann', 'Bob');
  const tablet = await link(bob, await world.addBrowser('Tablet'));
  await ann.does('saveChannel', { channel: PLANS, name: 'Plans', archived: false });
  await ann.say('There', { channel: PLANS });
  await ann.say('Here');
  await world.until(async () => (await channel(tablet, PLANS))?.unread === 1);
  await world.pass(5 * SECOND);
  await bob.does('markRead', { channel: PLANS });
  await world.until(async () => (await channel(tablet, PLANS)).unread === 0);
  expect((await channel(tablet, '')).unread).toBe(2);
});

test('a reply quotes its message as that stands now, and counts as a mention of its author', async () => {
  const [world, ann, bob] = await talking('Ann', 'Bob');
  await bob.say('Seeds', { replyTo: (await bob.message('Seeds or plants?')).key });
  await ann.on('Seeds or plants?', 'editMessage', { text: 'Seeds or bulbs?' });
  await world.pass(5 * SECOND);
  expect((await bob.message('Seeds')).quote.said).toMatchObject({ author: { name: 'Ann' }, text: 'Seeds or bulbs?' });
  expect(await bob.message('Seeds or bulbs?')).toMatchObject({ edited: true });
  expect((await ann.view()).mentions).toBe(1);
  await ann.on('Seeds or bulbs?', 'deleteMessage');
  await world.pass(5 * SECOND);
  expect((await bob.message('Seeds')).quote.said).toBeNull();
});

test('reactions and pins made apart merge alike, and can be taken back', async () => {
  const [world, ann, bob] = await talking('Ann', 'Bob');
  const text = 'Seeds or plants?';
  bob.goOffline();
  await ann.on(text, 'react', { emoji: '👍', on: true });
  await ann.on(text, 'react', { emoji: '👍', on: true });
  await ann.on(text, 'pin', { on: true });
  await world.pass(SECOND);
  await bob.on(text, 'react', { emoji: '👍\ufe0f', on: true });
  await bob.on(text, 'react', { emoji: '🌱', on: true });
  bob.goOnline();
  await world.pass(MINUTE);
  for (const person of [ann, bob]) {
    expect(await reactions(person, text)).toEqual(['👍 Ann,Bob', '🌱 Bob']);
    expect(await person.does('pins')).toMatchObject([{ text, pinned: true }]);
  }
  await bob.on(text, 'react', { emoji: '👍', on: false });
  await bob.on(text, 'pin', { on: false });
  await world.pass(5 * SECOND);
  expect([await reactions(ann, text), await ann.does('pins')]).toEqual([['👍 Ann', '🌱 Bob'], []]);
});

test('a reaction, a pin and an edit that come before their message wait for it', async () => {
  const { world, ann, cheat } = await setUp();
  const message = cheat.message('Late');
  const key = message.time.toString(16).padStart(14, '0') + message.id.slice(0, 32);
  const remarks = [
    { kind: 'reaction', emoji: '🐌', on: true },
    { kind: 'pin', on: true },
    { kind: 'edit', text: 'Later' },
  ];
  cheat.publish(...remarks.map((remark) => cheat.remark(key, remark)));
  await world.pass(SECOND);
  expect([await ann.messages(), await ann.does('pins')]).toEqual([[], []]);
  cheat.publish(message);
  await world.pass(SECOND);
  expect(await ann.does('pins')).toMatchObject([{ text: 'Later', reactions: [{ emoji: '🐌', count: 1 }] }]);
});

test("nobody can edit or delete another's message, react with words, or mention someone under a false name", async () => {
  const { world, ann, bob, cheat } = await setUp(({ ann }) => ann.say('I owe nothing'));
  const { key } = await bob.message('I owe nothing');
  await expect(bob.does('editMessage', { key, text: 'I owe Bob' })).rejects.toThrow('not-allowed');
  await expect(bob.does('deleteMessage', { key })).rejects.toThrow('not-allowed');
  const forged = [
    { kind: 'edit', text: 'I owe Mal' },
    { kind: 'delete' },
    { kind: 'reaction', emoji: 'liar', on: true },
  ];
  const entries = forged.map((content) => cheat.remark(key, content));
  const address = Buffer.from((await replicaOf(ann)).env.identity.address, 'hex');
  const mentions = ['Ann', 'Bob'].map((name) => [address, name]);
  entries.push(cheat.remark(null, { kind: 'message', text: '@Ann @Bob', at: 0, mentions }));
  cheat.publish(...entries);
  await world.pass(5 * SECOND);
  for (const entry of entries) expect(await (await replicaOf(bob)).knows(entry)).toBe(true);
  expect(await bob.messages()).toMatchObject([
    { text: 'I owe nothing', edited: false, reactions: [] },
    { mentions: [{ name: 'Ann', me: false }] },
  ]);
});

test('a muted group or channel, and one set to mentions, raise the count only as chosen', async () => {
  const [world, ann, bob] = await talking('Ann', 'Bob');
  await ann.does('saveChannel', { channel: PLANS, name: 'Plans', archived: false });
  await ann.say('@Bob?', { channel: PLANS, mentions: [(await bob.ask('app')).me.address] });
  await ann.say('Anyone?', { channel: PLANS });
  await world.pass(5 * SECOND);
  const countAfter = async (choice) => {
    await bob.does('setAlerts', choice);
    await world.pass(0);
    return bob.client.unreadTotal();
  };
  expect(await countAfter({ level: 'all' })).toBe(3);
  expect(await countAfter({ channel: PLANS, level: 'mentions' })).toBe(2);
  expect(await countAfter({ level: 'none' })).toBe(1);
  expect(await countAfter({ channel: PLANS, level: null })).toBe(0);
  expect(await bob.view()).toMatchObject({ unread: 3, mentions: 1 });
});

test('typing and delivery show over a direct link, and typing reaches no relay', async () => {
  const [world, ann, bob] = await talking('Ann', 'Bob');
  expect(await ann.message('Seeds or plants?')).toMatchObject({ received: true });
  const events = world.relay.received.length;
  await ann.does('typing', { on: true });
  await world.pass(SECOND);
  expect((await bob.view()).typing).toMatchObject([{ channel: '', person: { name: 'Ann' } }]);
  await world.pass(10 * SECOND);
  expect((await bob.view()).typing).toEqual([]);
  expect(world.relay.received).toHaveLength(events);

  await bob.ask('setDirectLinks', { enabled: false });
  await world.pass(MINUTE);
  await ann.does('typing', { on: true });
  await world.pass(SECOND);
  expect((await bob.view()).typing).toEqual([]);
  bob.goOffline();
  await ann.say('Unseen');
  await world.pass(5 * SECOND);
  await ann.on('Seeds or plants?', 'editMessage', { text: 'Unseen edit' });
  await world.pass(5 * SECOND);
  for (const text of ['Unseen', 'Unseen edit']) {
    expect(await ann.message(text)).toMatchObject({ delivery: { state: 'sent' }, received: false });
  }
});

test('an edit made offline shows as waiting until it has gone out', async () => {
  const [world, ann] = await talking('Ann', 'Bob');
  ann.goOffline();
  await ann.on('Seeds or plants?', 'editMessage', { text: 'Bulbs?' });
  expect((await ann.message('Bulbs?')).delivery).toEqual({ state: 'waiting' });
  ann.goOnline();
  await world.until(async () => (await ann.message('Bulbs?')).delivery.state === 'sent');
});
