import { expect, test } from 'vitest';
import { encode } from '../../core/codec.ts';
import { writeContent } from '../../core/content/kinds.ts';
import { MAX_WAITING_BYTES, weightOf } from '../../core/group/waiting.ts';
import { writeRun } from '../../core/log/run.ts';
import { Cheat } from '../simulation/cheat.ts';
import { post, replicaOf } from '../simulation/insider.ts';
import { MINUTE, SECOND, World } from '../simulation/world.ts';

async function setUp() {
  const world = new World();
  world.zone = undefined;
  const [ann, mal] = await world.groupOf('Ann', 'Mal');
  mal.kill();
  const cheat = await Cheat.of(mal);
  const mailbox = cheat.mailboxes.content(cheat.replica.sendingKey);
  return { world, ann, cheat, send: (...items) => post(world, mailbox, items), mailbox };
}

const flipped = (bytes) => bytes.map((byte, index) => (index === bytes.length - 1 ? byte ^ 1 : byte));

/** Each spoils a message that would otherwise be shown. */
const SPOILERS = {
  'a forged signature': ({ entry, send }) => send(writeRun([{ ...entry, signature: flipped(entry.signature) }])),
  'no signature': ({ entry, send }) => send(writeRun([{ ...entry, signature: null }])),
  'an altered body': ({ entry, send }) => send(writeRun([{ ...entry, body: flipped(entry.body) }])),
  'an altered time': ({ entry, send }) => send(writeRun([{ ...entry, time: entry.time + 1 }])),
  'another place in the log': ({ entry, send }) => send(writeRun([{ ...entry, seq: entry.seq + 1 }])),
  'another version': ({ entry, send }) => send({ ...writeRun([entry]), version: 2 }),
  'items that are no items': ({ send }) => send(7, null, { type: 'run' }, { type: 'seal', hint: 'x' }, [[[]]]),
  'an altered envelope': ({ event }) => [
    { ...event, content: `${event.content.slice(0, 40)}AAAA${event.content.slice(44)}` },
  ],
  'an envelope copied to another event': ({ event }) => [
    { ...event, pubkey: 'a'.repeat(64) },
    { ...event, created_at: 5 },
  ],
  'an oversized envelope': ({ event }) => [{ ...event, content: event.content.padEnd(40_000, 'A') }],
  'an envelope that is not base64': ({ event }) => [
    { ...event, content: '<script>' },
    { ...event, content: '' },
  ],
};

test.each(Object.keys(SPOILERS))('%s changes nothing, and does not keep out the real message', async (name) => {
  const { world, ann, cheat, send, mailbox } = await setUp();
  const entry = cheat.message('real');
  const event = post({ ...world, relays: [] }, mailbox, [writeRun([entry])]);
  const logs = (await replicaOf(ann)).logs.all;

  const spoiled = SPOILERS[name]({ entry, event, send });
  for (const each of Array.isArray(spoiled) ? spoiled : []) world.relay.inject(each);
  await world.pass(SECOND);
  expect([await ann.texts(), (await replicaOf(ann)).logs.all]).toEqual([[], logs]);

  world.relay.inject(event);
  await world.pass(SECOND);
  expect(await ann.texts()).toEqual(['real']);
});

test('everything replayed, twice and backwards, doubles nothing', async () => {
  const { world, ann, cheat } = await setUp();
  cheat.publish(cheat.message('once'));
  await world.pass(SECOND);
  await ann.does('markRead');
  const before = await replicaOf(ann);
  for (const event of [...world.relay.events, ...world.relay.events].reverse()) world.relay.inject(event);
  await world.pass(MINUTE);
  const after = await replicaOf(ann);
  expect([after.logs.all, after.graph.size]).toEqual([before.logs.all, before.graph.size]);
  expect([await ann.texts(), ann.client.unreadTotal()]).toEqual([['once'], 0]);
});

test("a relay's nonsense stops nothing", async () => {
  const { world, ann, cheat } = await setUp();
  const [session] = world.relay.sessions;
  const nonsense = [
    null,
    5,
    {},
    [],
    ['EVENT'],
    ['EVENT', 'live1', {}],
    ['OK', 1],
    ['EOSE', 'x'],
    ['NOTICE', 'x'.repeat(1e6)],
  ];
  for (const message of nonsense) session.send(message);
  cheat.publish(cheat.message('heard'));
  await world.pass(SECOND);
  expect([await ann.texts(), ann.dialled.length]).toEqual([['heard'], 1]);
});

test('content that cannot be shown is kept and passed on, and leaves no gap', async () => {
  const { world, ann, cheat } = await setUp();
  const bodies = [
    encode({ kind: 'from-a-later-release', more: [1, 2] }),
    Uint8Array.of(0xff, 0xff),
    writeContent({ kind: 'message', text: 'x'.repeat(16 * 1024 + 1), at: 0 }, cheat.random),
    writeContent(
      { kind: 'node', node: 'profile', doc: 'x', replaces: 'x', update: Uint8Array.of(9, 9, 9) },
      cheat.random,
    ),
    encode({ kind: 'message', text: 'with a later field', at: 0, thread: 'something' }),
  ];
  cheat.publish(...bodies.map((body) => cheat.append(body, false)));
  await world.pass(SECOND);
  world.relay.wipe();
  await ann.restart();
  await world.pass(MINUTE);

  const bob = await world.addPerson('Bob');
  await world.join(bob, world.invite.code);
  await world.pass(SECOND);
  expect(await bob.messages()).toMatchObject([{ text: 'with a later field', missingBefore: 0 }]);
  expect(await bob.view()).toMatchObject({ missing: 0, name: 'Allotment club' });
});

test('entries that can never be judged take bounded room', async () => {
  const { world, ann, cheat, send } = await setUp();
  const { last } = cheat.log;
  const body = cheat.random(20_000);
  for (let count = 0; count < 500; count++) send(writeRun([{ ...cheat.append(body, false), signature: null }]));
  await world.pass(2 * SECOND);
  const weight = (await replicaOf(ann)).waiting.entries.reduce((sum, entry) => sum + weightOf(entry), 0);
  expect(weight).toBeGreaterThan(MAX_WAITING_BYTES / 2);
  expect(weight).toBeLessThanOrEqual(MAX_WAITING_BYTES);

  cheat.log.last = last;
  cheat.publish(cheat.message('real'));
  await world.pass(SECOND);
  expect(await ann.texts()).toEqual(['real']);
});

test('a damaged group says so, can be deleted, and leaves the others working', async () => {
  const { world, ann } = await setUp();
  const [state] = [...ann.store.rows.keys()].filter((key) => key.endsWith('/state'));
  await ann.ask('createGroup', { name: 'Sound', token: 'other' });
  ann.kill();
  ann.store.rows.set(state, flipped(ann.store.rows.get(state)));
  await ann.start();
  await world.pass(MINUTE);
  const states = async () => (await ann.ask('app')).groups.map(({ standing }) => standing.state);
  expect(await states()).toEqual(['member', 'damaged']);
  await ann.does('deleteGroup');
  expect(await states()).toEqual(['member']);
});
