import { expect, test } from 'vitest';
import { readableBy, replicaOf } from '../simulation/insider.ts';
import { MINUTE, SECOND, World } from '../simulation/world.ts';

const notAllowed = { code: 'not-allowed' };

async function withAdmins(world, ...names) {
  const people = await world.groupOf('Ann', 'Bob', 'Cyd', ...names);
  for (const admin of people.slice(1, 3)) await people[0].actOn(admin, 'setRole', { role: 'admin' });
  await world.pass(SECOND);
  return people;
}

/** Runs the deeds with everyone offline, so that none knows of another. */
async function atOnce(world, ...deeds) {
  for (const person of world.people) person.goOffline();
  for (const deed of deeds) await deed();
  for (const person of world.people) person.goOnline();
  await world.pass(2 * MINUTE);
}

test('an act on someone needs a higher rank', async () => {
  const world = new World();
  const [ann, bob, cyd, dee, eli] = await withAdmins(world, 'Dee', 'Eli');
  await expect(bob.actOn(cyd, 'remove', { withMessages: false })).rejects.toMatchObject(notAllowed);
  await expect(bob.actOn(ann, 'remove', { withMessages: false })).rejects.toMatchObject(notAllowed);
  await expect(bob.actOn(dee, 'setRole', { role: 'admin' })).rejects.toMatchObject(notAllowed);
  await expect(dee.actOn(eli, 'remove', { withMessages: false })).rejects.toMatchObject(notAllowed);
  await expect(dee.does('setGroupRelays', { relays: ['wss://other.test'] })).rejects.toMatchObject(notAllowed);
  await expect(dee.does('revokeInvite', { invite: world.invite.id })).rejects.toMatchObject(notAllowed);
  await expect(bob.does('closeGroup')).rejects.toMatchObject(notAllowed);
  await expect(ann.does('leave')).rejects.toMatchObject({ code: 'owner-must-hand-over' });
});

test('a removed member is told, reads nothing newer, cannot write, and cannot return by the old code', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  await cyd.say('while in');
  await world.pass(SECOND);
  await ann.actOn(cyd, 'remove', { withMessages: false });
  await ann.say('from the remover');
  await world.pass(SECOND);
  await bob.say('from another');
  await world.pass(30 * MINUTE);

  expect((await cyd.view()).standing).toEqual({ state: 'removed', by: 'Ann' });
  expect(await readableBy(cyd, [world.invite.code])).toEqual(new Set(['while in']));
  expect(await bob.texts()).toEqual(['while in', 'from the remover', 'from another']);
  await expect(cyd.say('still here')).rejects.toMatchObject({ code: 'not-a-member' });
  await expect(cyd.ask('join', { text: world.invite.code })).rejects.toMatchObject({ code: 'invite-revoked' });
});

test('a member who was offline through the removal sends nothing under the old key', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  bob.goOffline();
  await ann.actOn(cyd, 'remove', { withMessages: false });
  await bob.say('written unaware');
  await world.pass(MINUTE);
  ann.kill();
  bob.goOnline();
  await world.pass(MINUTE);
  expect((await bob.messages())[0].delivery).toEqual({ state: 'sent' });
  expect(await readableBy(cyd, [world.invite.code])).toEqual(new Set());
});

test('two removals in a row, made offline, are both told', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  await atOnce(world, ...[bob, cyd].map((person) => () => ann.actOn(person, 'remove', { withMessages: false })));
  expect([await bob.state(), await cyd.state()]).toEqual(['removed', 'removed']);
});

test('what a removed member wrote unaware is shown to them as failed, and to nobody else', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await atOnce(
    world,
    () => bob.say('too late'),
    () => ann.actOn(bob, 'remove', { withMessages: false }),
  );
  expect(await ann.texts()).toEqual([]);
  expect(await bob.messages()).toMatchObject([
    { text: 'too late', delivery: { state: 'failed', reason: 'not-a-member' } },
  ]);
});

test("a removal takes the member's messages with it if asked, for newcomers too", async () => {
  const world = new World();
  const [ann, bob, cyd, dee] = await world.groupOf('Ann', 'Bob', 'Cyd', 'Dee');
  await cyd.say('kept');
  await dee.say('spam');
  await world.pass(SECOND);
  await ann.actOn(cyd, 'remove', { withMessages: false });
  await ann.actOn(dee, 'remove', { withMessages: true });
  const eli = await world.addPerson('Eli');
  await world.join(eli, (await ann.invite()).code);
  await world.pass(MINUTE);
  for (const person of [ann, bob, eli]) expect(await person.texts()).toEqual(['kept']);
  expect((await bob.view()).unread).toBe(1);
});

test('a removed member can be invited again, and then reads all', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await ann.actOn(bob, 'remove', { withMessages: false });
  await ann.say('meanwhile');
  await world.pass(MINUTE);
  await world.join(bob, (await ann.invite()).code);
  await world.pass(SECOND);
  await bob.say('back');
  await world.pass(MINUTE);
  for (const person of [ann, bob]) expect(await person.texts()).toEqual(['meanwhile', 'back']);
});

test('two admins remove different people at once: both are out, and neither reads on', async () => {
  const world = new World();
  const [ann, bob, cyd, dee, eli] = await withAdmins(world, 'Dee', 'Eli');
  await atOnce(
    world,
    () => bob.actOn(dee, 'remove', { withMessages: false }),
    () => cyd.actOn(eli, 'remove', { withMessages: false }),
  );
  for (const person of [ann, bob, cyd]) await person.say(`from ${person.name}`);
  await world.pass(MINUTE);
  for (const person of [ann, bob, cyd]) {
    expect(await person.roles()).toEqual({ Ann: 'owner', Bob: 'admin', Cyd: 'admin' });
    expect(await person.texts()).toHaveLength(3);
  }
  for (const person of [dee, eli]) expect(await readableBy(person, [world.invite.code])).toEqual(new Set());
});

test("the owner's promotion wins over an admin's removal at the same time", async () => {
  const world = new World();
  const [ann, bob, , dee] = await withAdmins(world, 'Dee');
  await atOnce(
    world,
    () => bob.actOn(dee, 'remove', { withMessages: true }),
    () => ann.actOn(dee, 'setRole', { role: 'admin' }),
    () => dee.say('still mine'),
  );
  for (const person of world.people)
    expect([(await person.roles()).Dee, await person.texts()]).toEqual(['admin', ['still mine']]);
});

test('a demotion voids what the admin did meanwhile, and keeps what they did before', async () => {
  const world = new World();
  const [ann, bob, , dee, eli] = await withAdmins(world, 'Dee', 'Eli');
  await bob.actOn(dee, 'remove', { withMessages: false });
  await world.pass(MINUTE);
  await atOnce(
    world,
    () => bob.actOn(eli, 'remove', { withMessages: false }),
    () => bob.say('a member may still speak'),
    () => ann.actOn(bob, 'setRole', { role: 'member' }),
  );
  expect(await eli.roles()).toEqual({ Ann: 'owner', Bob: 'member', Cyd: 'admin', Eli: 'member' });
  expect(await eli.texts()).toEqual(['a member may still speak']);
});

test('one who leaves keeps what they wrote, even unsent, and reads nothing newer', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  await atOnce(
    world,
    () => cyd.say('goodbye'),
    () => cyd.does('leave'),
  );
  await bob.say('afterwards');
  await world.pass(MINUTE);
  expect(await cyd.state()).toBe('left');
  expect([await ann.roles(), await ann.texts()]).toEqual([{ Ann: 'owner', Bob: 'member' }, ['goodbye', 'afterwards']]);
  expect(await readableBy(cyd, [world.invite.code])).toEqual(new Set(['goodbye']));
});

test('a hand-over makes the heir the owner, and the giver an admin who may leave', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  await ann.actOn(bob, 'handOver');
  await world.pass(SECOND);
  expect(await cyd.roles()).toEqual({ Ann: 'admin', Bob: 'owner', Cyd: 'member' });
  await ann.does('leave');
  await bob.actOn(cyd, 'setRole', { role: 'admin' });
  await world.pass(MINUTE);
  expect(await cyd.roles()).toEqual({ Bob: 'owner', Cyd: 'admin' });
});

test('a closed group can be read, and takes no more messages or members', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await bob.say('last words');
  await ann.does('closeGroup');
  await world.pass(MINUTE);
  expect([await bob.state(), await ann.texts()]).toEqual(['closed', ['last words']]);
  await expect(bob.say('more')).rejects.toMatchObject({ code: 'group-closed' });
  const cyd = await world.addPerson('Cyd');
  await cyd.ask('join', { text: world.invite.code });
  await world.pass(MINUTE);
  expect((await cyd.view()).standing).toEqual({ state: 'join-failed', reason: 'invite-revoked' });
});

test('a copied profile loses nothing, is flagged, and carries on as a new device', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  bob.goOffline();
  const copy = await world.copyOf(bob);
  await atOnce(
    world,
    () => bob.say('from the laptop'),
    () => copy.say('from the copy'),
  );
  await bob.say('laptop again');
  await copy.say('copy again');
  await world.pass(MINUTE);
  const texts = await ann.texts();
  expect(texts.toSorted()).toEqual(['copy again', 'from the copy', 'from the laptop', 'laptop again']);
  for (const person of [bob, copy]) expect(await person.texts()).toEqual(texts);
  expect((await ann.view()).members).toMatchObject([{ forked: false }, { name: 'Bob', forked: true }]);
  const { logs } = await replicaOf(ann);
  expect(logs.all.map(({ forks }) => forks)).toEqual([[], [[1, 1]], [], []]);
});

test('a leave that is still unsent goes out, although the leaver has pasted a code that fails', async () => {
  const world = new World();
  world.zone = undefined;
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  bob.goOffline();
  await bob.does('leave');
  const { id, code } = await ann.invite();
  await ann.does('revokeInvite', { invite: id });
  await world.pass(MINUTE);
  await bob.ask('join', { text: code });
  bob.goOnline();
  await world.pass(MINUTE);
  expect([await ann.roles(), await bob.state()]).toEqual([{ Ann: 'owner' }, 'join-failed']);
});
