import { expect, test } from 'vitest';
import { DAY, MINUTE, SECOND, World } from '../simulation/world.ts';

const fault = (code) => expect.objectContaining({ code });
const deliveries = async (person) => (await person.messages()).map(({ delivery }) => delivery);

test('nothing is contacted before there is a group', async () => {
  const world = new World();
  const ann = await world.addPerson('Ann');
  await ann.ask('app');
  await world.pass(DAY);
  expect(ann.dialled).toEqual([]);
  await world.found(ann);
  await world.pass(SECOND);
  expect(ann.dialled).toEqual([world.relay.url]);
});

test('a newcomer gets the name and the whole history while the inviter is away', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  const said = Array.from({ length: 700 }, (_, index) => `message ${index}`);
  for (const text of said) {
    await ann.say(text);
    if (text.endsWith('0')) await world.pass(SECOND);
  }
  await world.pass(MINUTE);
  ann.kill();

  const bob = await world.addPerson('Bob');
  await world.join(bob, world.invite.code);
  await world.until(async () => !(await bob.view()).syncing);
  expect(await bob.texts()).toEqual(said);
  expect(await bob.view()).toMatchObject({ name: 'Allotment club', unread: 0, missing: 0 });
  expect(await bob.roles()).toEqual({ Ann: 'owner', Bob: 'member' });
});

test('pages meet exactly, in both directions', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  for (let index = 0; index < 600; index++) await ann.say(`${index}`);
  const all = await ann.messages();
  const page = (params) => ann.does('messages', { limit: 200, ...params });

  expect(await page({})).toEqual({ messages: all.slice(400), hasOlder: true, hasNewer: false });
  expect(await page({ before: all[150].key })).toEqual({
    messages: all.slice(0, 150),
    hasOlder: false,
    hasNewer: true,
  });
  expect(await page({ after: all[99].key })).toEqual({ messages: all.slice(100, 300), hasOlder: true, hasNewer: true });
  expect(await page({ after: all[599].key })).toEqual({ messages: [], hasOlder: true, hasNewer: false });
});

test("others' messages count as unread until they are marked, across a restart", async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await ann.say('one');
  await ann.say('two');
  await bob.say('mine');
  await world.pass(SECOND);
  await bob.restart();
  expect(bob.client.unreadTotal()).toBe(2);
  await bob.does('markRead');
  await world.pass(SECOND);
  expect([bob.client.unreadTotal(), ann.client.unreadTotal()]).toEqual([0, 1]);
});

test('a message written offline waits on disk, and goes out later', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  ann.goOffline();
  await ann.say('from the train');
  await ann.restart();
  await world.pass(MINUTE);
  expect(await deliveries(ann)).toEqual([{ state: 'waiting' }]);
  expect((await ann.view()).connection).toBe('offline');

  ann.goOnline();
  await world.pass(2 * SECOND);
  expect(await deliveries(ann)).toEqual([{ state: 'sent' }]);
  expect(await bob.texts()).toEqual(['from the train']);
});

test('a refused message shows the reason, and goes out when asked again', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  world.relay.refuses = () => 'blocked: members only';
  await ann.say('hello');
  await world.pass(10 * MINUTE);
  expect(await deliveries(ann)).toEqual([{ state: 'failed', reason: 'refused', detail: 'blocked: members only' }]);

  world.relay.refuses = () => undefined;
  await ann.does('retry');
  await world.pass(SECOND);
  expect(await deliveries(ann)).toEqual([{ state: 'sent' }]);
});

test.each([1, 2, 3, 4])('a worker that ends at commit %i of a send neither loses nor doubles it', async (commit) => {
  for (const seed of [1, 2, 3]) {
    const world = new World(seed);
    const [ann, bob] = await world.groupOf('Ann', 'Bob');
    const send = () => ann.does('send', { text: 'once', token: 'same' });
    ann.crashIn = commit;
    await send();
    await world.until(async () => {
      if (ann.running) await ann.does('saveDraft', { text: `${world.time.now}` });
      return !ann.running;
    });
    await ann.start();
    await send();
    await world.pass(MINUTE);
    expect([await ann.texts(), await bob.texts()]).toEqual([['once'], ['once']]);
    expect((await bob.view()).members.map(({ forked }) => forked)).toEqual([false, false]);
  }
});

test('the limit on a message is 16 KiB of UTF-8, and a refusal keeps the draft', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const largest = 'é'.repeat(8192);
  await ann.does('saveDraft', { text: `${largest}!` });
  await expect(ann.say(`${largest}!`)).rejects.toEqual(fault('message-too-long'));
  await expect(ann.say(' \n')).rejects.toEqual(fault('message-empty'));
  expect((await ann.view()).draft).toBe(`${largest}!`);

  await ann.say(largest);
  await world.pass(SECOND);
  expect(await bob.texts()).toEqual([largest]);
});

test('on a full disk nothing is shown or sent that is not stored, and nothing is missed', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  ann.store.full = true;
  await expect(ann.say('no room')).rejects.toEqual(fault('storage-full'));
  await bob.say('sent meanwhile');
  await world.pass(30 * MINUTE);
  expect((await ann.ask('app')).storageFull).toBe(true);
  expect([await ann.texts(), await bob.texts()]).toEqual([[], ['sent meanwhile']]);

  ann.store.full = false;
  await ann.say('room again');
  await world.pass(10 * MINUTE);
  expect((await ann.ask('app')).storageFull).toBe(false);
  expect(await ann.texts()).toEqual(['sent meanwhile', 'room again']);
  expect(await bob.texts()).toEqual(await ann.texts());
});

test('edits of the name and of the description, made apart, both stand', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  bob.goOffline();
  await ann.does('editProfile', { name: 'Garden club', description: '' });
  await bob.does('editProfile', { name: 'Allotment club', description: 'Seeds on Sundays' });
  bob.goOnline();
  await world.pass(MINUTE);
  for (const person of [ann, bob]) {
    expect(await person.view()).toMatchObject({ name: 'Garden club', description: 'Seeds on Sundays' });
  }
});

test('a profile that cannot be merged in time is set aside, and saving it again restores it', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const { readProfile } = bob.sandbox;
  bob.sandbox.readProfile = async (updates) => (updates.length > 1 ? undefined : readProfile(updates));
  await ann.does('editProfile', { name: 'Never merged', description: '' });
  await ann.say('chat goes on');
  await world.pass(SECOND);
  expect(await bob.view()).toMatchObject({ name: 'Allotment club', profileDamaged: true });
  expect(await bob.texts()).toEqual(['chat goes on']);

  await bob.does('editProfile', { name: 'Restored', description: '' });
  await world.pass(SECOND);
  for (const person of [ann, bob])
    expect(await person.view()).toMatchObject({ name: 'Restored', profileDamaged: false });
});

test('a repeated request makes one group, and deleting it leaves nothing of it', async () => {
  const world = new World();
  const ann = await world.addPerson('Ann');
  const before = [...ann.store.rows.keys()];
  await world.found(ann);
  await world.found(ann);
  await world.pass(MINUTE);
  expect((await ann.ask('app')).groups).toHaveLength(1);

  await ann.does('deleteGroup');
  await world.pass(MINUTE);
  expect([...ann.store.rows.keys()]).toEqual(before);
  expect(world.relay.sessions.size).toBe(0);
  await expect(ann.view()).rejects.toEqual(fault('unknown-group'));
});
