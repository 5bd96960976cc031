import { expect, test, vi } from 'vitest';
import { writeContent } from '../../core/content/kinds.ts';
import { LogStore } from '../../core/log/log-store.ts';
import { writeRun } from '../../core/log/run.ts';
import { featuresOf, mayHold } from '../../core/search/filter.ts';
import { Shelf } from '../../core/storage/shelf.ts';
import { Cheat } from '../simulation/cheat.ts';
import { post, storedBy } from '../simulation/insider.ts';
import { HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';
import { openVault } from '../support/vault.ts';

const CHANNEL = '00000000000000aa';

const page = (person, query, params = {}) => person.ask('search', { query, limit: 50, asker: 'tab', ...params });
const textsOf = ({ hits }) => hits.map(({ text }) => text);
const find = async (...args) => textsOf(await page(...args));
const rowsNamed = (person, part) => [...person.store.rows.keys()].filter((name) => name.includes(part));

/** How many of the sieves on the person's disk let the word through. */
async function sievesWith(person, word) {
  const shelf = new Shelf(await openVault(person.store.clone(), person.world.dice.bytes), '');
  const sieves = (await shelf.getMany(rowsNamed(person, '/sieves/'))).flat();
  return sieves.filter((sieve) => sieve && mayHold(sieve.filter, featuresOf([word]))).length;
}

async function segmentsRead(task) {
  const spy = vi.spyOn(LogStore.prototype, 'segments');
  await task();
  const refs = spy.mock.calls.flat(2);
  spy.mockRestore();
  return refs.length;
}

/** Ann, and a writer who has Bob's keys and sends many messages at little cost. */
async function withWriter() {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  bob.kill();
  const writer = await Cheat.of(bob);
  let time = writer.now;
  const write = (texts) => texts.map((text) => writer.message(text, { time: ++time }));
  async function deliver(entries) {
    const mailbox = writer.mailboxes.content(writer.replica.sendingKey);
    for (let at = 0; at < entries.length; at += 100) post(world, mailbox, [writeRun(entries.slice(at, at + 100))]);
    await world.pass(MINUTE);
  }
  return { world, ann, writer, write, deliver };
}

const chatter = (count, from = 0) => Array.from({ length: count }, (_, n) => `talk ${from + n}`);

test('a search covers every group and channel, newest first, or one group', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const { group: other } = await ann.ask('createGroup', { name: 'Choir', token: 'choir' });
  await bob.does('saveChannel', { channel: CHANNEL, name: 'Seeds', archived: false });
  for (const [person, text, where] of [
    [bob, 'Café at ten', {}],
    [ann, 'The CAFE is shut', { group: other }],
    [bob, '在cafe开会', { channel: CHANNEL }],
    [ann, 'Tea, then', {}],
  ]) {
    await person.say(text, where);
    await world.pass(5 * SECOND);
  }
  expect((await page(ann, 'cafe')).hits).toMatchObject([
    { group: world.group, channel: CHANNEL, channelName: 'Seeds', text: '在cafe开会' },
    { group: other, mine: true },
    { key: (await ann.message('Café at ten')).key, author: { name: 'Bob' }, mine: false },
  ]);
  expect(await find(ann, 'cafe', { group: other })).toEqual(['The CAFE is shut']);
  expect(await find(ann, '?!')).toEqual([]);
  expect(() => page(ann, 'x'.repeat(201))).toThrow('bad-request');
  expect(await ann.ask('allChannels')).toContainEqual(expect.objectContaining({ name: 'Seeds', unread: 1 }));

  const older = page(ann, 'cafe');
  const [otherTab, newer] = [page(ann, 'cafe', { asker: 'another' }), page(ann, 'tea')];
  await expect(older).rejects.toMatchObject({ code: 'search-replaced' });
  expect([textsOf(await otherTab).length, textsOf(await newer)]).toEqual([3, ['Tea, then']]);
});

test('only what the conversation shows is found', async () => {
  const { world, ann, writer, write, deliver } = await withWriter();
  await ann.say('plum first');
  await ann.on('plum first', 'editMessage', { text: 'plum second' });
  await ann.on('plum second', 'editMessage', { text: 'plum third' });
  const { key } = await ann.message('plum third');
  const files = [{ hash: writer.random(32), key: writer.random(32), size: 1, name: 'Plum_Jam.pdf', type: '' }];
  await world.pass(SECOND);
  const preface = { channel: '', expires: null, about: null };
  const withFile = writeContent({ kind: 'message', text: '', at: 0, files }, writer.random, preface);
  await deliver([
    ...write(['plum by Bob']),
    writer.append(withFile, false, {}),
    writer.remark(key, { kind: 'edit', text: 'forged' }),
  ]);
  await ann.does('setLifetime', { seconds: 3600 });
  await ann.say('plum for an hour');
  const { hits } = await page(ann, 'plum');
  expect(textsOf({ hits })).toEqual(['plum for an hour', 'Plum_Jam.pdf', 'plum by Bob', 'plum third']);
  expect(hits.map(({ inFileName }) => inFileName)).toEqual([false, true, false, false]);
  expect(await storedBy(ann)).toContain('forged');
  for (const word of ['first', 'second', 'forged']) expect(await find(ann, word), word).toEqual([]);

  ann.skew = 2 * HOUR;
  await ann.actOn({ name: 'Bob' }, 'remove', { withMessages: true });
  expect(await find(ann, 'plum')).toEqual(['plum third']);
  expect(textsOf({ hits: await ann.ask('recheckHits', { query: 'plum', hits }) })).toEqual(['plum third']);
});

test('sieves spare the reading, and lose no hit to paging, a late message or a late edit', async () => {
  const { world, ann, writer, write, deliver } = await withWriter();
  const entries = write(['aardvark', ...chatter(400)]);
  const [late] = entries.splice(100, 1);
  await deliver(entries.slice(0, 100));
  await deliver(entries.slice(100));
  await ann.restart();
  const findOldest = async () => expect(await find(ann, 'aardvark')).toEqual(['aardvark']);
  // Of eight: the one that has the word, and until a search has led to their sieves, the ends of the two logs.
  expect(await segmentsRead(findOldest)).toBe(3);
  await world.pass(MINUTE);
  expect(await segmentsRead(findOldest)).toBe(1);
  expect(await segmentsRead(() => world.pass(HOUR))).toBe(0);

  const { key } = await ann.message('aardvark');
  await deliver([late]);
  await deliver([writer.remark(key, { kind: 'edit', text: 'talk of zebras' }), ...write(chatter(70, 400))]);
  expect([await find(ann, 'aardvark'), await find(ann, 'zebra')]).toEqual([[], ['talk of zebras']]);
  const found = [];
  for (let more = true, before: string | undefined; more; ) {
    const next = await page(ann, 'talk', { before });
    found.push(...textsOf(next));
    [more, before] = [next.hasMore, next.hits.at(-1).key];
  }
  expect(found).toEqual(['talk of zebras', ...chatter(470)].reverse());
});

test.each(['deletion', 'expiry'])('the commit that erases a text at its %s takes its sieve too', async (end) => {
  const { world, ann, write, deliver } = await withWriter();
  await deliver(write(chatter(70)));
  if (end === 'expiry') await ann.does('setLifetime', { seconds: 3600 });
  await ann.say('rhubarb');
  await ann.on('rhubarb', 'editMessage', { text: 'gooseberry' });
  expect(await find(ann, 'gooseberry')).toEqual(['gooseberry']);
  await world.pass(MINUTE);
  expect([await sievesWith(ann, 'rhubarb'), await sievesWith(ann, 'gooseberry')]).toEqual([1, 1]);

  const database = await ann.store.open((await ann.store.list())[0]);
  const prototype = Object.getPrototypeOf(Object.getPrototypeOf(database));
  const { commit } = prototype;
  const disks = [];
  const spy = vi.spyOn(prototype, 'commit').mockImplementation(async function (writes) {
    await commit.call(this, writes);
    disks.push({ world, store: ann.store.clone() });
  });
  await (end === 'expiry' ? world.pass(HOUR) : ann.on('gooseberry', 'deleteMessage'));
  await world.pass(MINUTE);
  expect(await find(ann, 'gooseberry')).toEqual([]);
  await world.pass(MINUTE);
  spy.mockRestore();

  for (const word of ['rhubarb', 'gooseberry']) {
    const erased = [];
    for (const disk of disks) if (!(await storedBy(disk)).includes(word)) erased.push(await sievesWith(disk, word));
    expect(new Set(erased), word).toEqual(new Set([0]));
  }
  expect(await sievesWith(ann, 'talk')).toBe(2);
});

test('a full disk, a damaged sieve and a damaged segment cost no other hit', async () => {
  const { world, ann, write, deliver } = await withWriter();
  await deliver(write(['aardvark', ...chatter(200)]));
  for (const name of rowsNamed(ann, '/sieves/')) ann.store.rows.get(name)[30] ^= 1;
  await ann.restart();
  expect(await page(ann, 'aardvark')).toMatchObject({ hits: [{}], damaged: false });
  await ann.on('aardvark', 'deleteMessage');
  expect(await storedBy(ann)).not.toContain('aardvark');

  ann.kill();
  ann.store.rows.get(rowsNamed(ann, '/log/1/1')[0])[30] ^= 1;
  await ann.start();
  ann.store.full = true;
  const { hits, damaged } = await page(ann, 'talk', { limit: 200 });
  expect([hits.length, damaged]).toEqual([200 - 64, true]);
  await world.pass(MINUTE);
});
