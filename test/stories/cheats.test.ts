import { expect, test } from 'vitest';
import { idBytes } from '../../core/codec.ts';
import { commitmentOf } from '../../core/keys/keyring.ts';
import { Cheat, flawAt } from '../simulation/cheat.ts';
import { readableBy, replicaOf } from '../simulation/insider.ts';
import { MINUTE, SECOND } from '../simulation/world.ts';
import { EVERYONE, expectVoid, setUp, WITHOUT_MAL } from './cheating.ts';

const removal = (seat) => ({ kind: 'remove', seat: idBytes(seat.id), cuts: [], withMessages: true });

test('a member cannot speak or act as another', async () => {
  const { world, ann, bob, cheat } = await setUp();
  const annsLog = cheat.replica.logs.info(cheat.seatOf(ann).id);
  const asAnn = { device: annsLog.device, seq: annsLog.tip.seq + 1, previous: annsLog.tip.id };
  const heads = cheat.heads;
  cheat.publish(cheat.message('as Ann', asAnn), cheat.act(removal(cheat.seatOf(bob)), asAnn));
  cheat.heads = heads;
  cheat.publish(cheat.message('as myself'));
  const device = cheat.newDevice(cheat.seatOf(ann));
  cheat.publish(device, cheat.message("as Ann's new device"));
  await world.pass(MINUTE);

  expect(await bob.messages()).toMatchObject([{ text: 'as myself', author: { name: 'Mal' } }]);
  expect((await replicaOf(bob)).logs.info(annsLog.device).tip).toEqual(annsLog.tip);
  expect([await flawAt(bob, device), await bob.roles()]).toEqual(['bad-certificate', EVERYONE]);
});

test('a member cannot raise their own rank, or use one that they lack', async () => {
  const { world, ann, bob, mal, cheat } = await setUp();
  const acts = [
    cheat.act({ kind: 'role', seat: idBytes(cheat.seatOf(mal).id), role: 'admin' }),
    cheat.act(removal(cheat.seatOf(bob))),
    cheat.act({ kind: 'relays', relays: ['wss://mal.test'] }),
    cheat.act({ kind: 'close', invite: idBytes(world.invite.id), reason: 'revoked' }),
    cheat.handOver(cheat.seatOf(bob)),
    cheat.act({ kind: 'end' }),
  ];
  cheat.publish(...acts);
  await world.pass(MINUTE);
  await expectVoid(ann, ...acts);
  expect([await ann.roles(), await ann.state(), ann.dialled]).toEqual([EVERYONE, 'member', [world.relay.url]]);
});

test('an admin cannot remove another admin by dating it before the promotion', async () => {
  const { world, ann, bob, mal, cheat } = await setUp(({ ann, mal }) => ann.actOn(mal, 'setRole', { role: 'admin' }));
  await ann.actOn(bob, 'setRole', { role: 'admin' });
  const early = cheat.act(removal(cheat.seatOf(bob)));
  cheat.publish(early);
  await world.pass(MINUTE);
  await expectVoid(ann, early);
  expect(await bob.roles()).toEqual({ Ann: 'owner', Bob: 'admin', [mal.name]: 'admin' });
});

test('a key that is only sealed, with no entry, is never sent under', async () => {
  const { world, ann, bob, cheat } = await setUp();
  const secret = cheat.random(32);
  cheat.rotation(secret, [ann, bob]);
  await world.pass(MINUTE);
  const { keyring, sendingKey } = await replicaOf(ann);
  expect(keyring.all).toContainEqual({ commitment: commitmentOf(secret), secret, confirmed: false });
  expect(sendingKey.commitment).toBe(cheat.replica.sendingKey.commitment);
});

test.each([
  ['before', (cheat) => cheat.heads],
  ['after', async (_, ann) => (await replicaOf(ann)).frontier.map(({ id }) => id)],
])('a key injected by a removed member, dated %s the removal, is never sent under', async (_, headsOf) => {
  const { world, ann, bob, mal, cheat } = await setUp();
  await ann.actOn(mal, 'remove', { withMessages: false });
  await world.pass(MINUTE);
  const { sendingKey } = await replicaOf(ann);
  cheat.heads = await headsOf(cheat, ann);
  const injected = cheat.rotation(cheat.random(32), [ann, bob]);
  cheat.publish(injected);
  await world.pass(MINUTE);
  await expectVoid(bob, injected);
  expect((await replicaOf(bob)).sendingKey.commitment).toBe(sendingKey.commitment);
});

test('a member cannot bring back a key that a removed person holds', async () => {
  const { world, ann, bob, mal, cheat: before } = await setUp();
  await ann.actOn(bob, 'remove', { withMessages: false });
  await mal.start();
  await world.pass(MINUTE);
  mal.kill();
  const cheat = await Cheat.of(mal);
  cheat.publish(cheat.rotation(before.replica.sendingKey.secret, [ann]));
  await world.pass(SECOND);
  await ann.say('secret');
  await world.pass(MINUTE);
  expect((await ann.messages())[0].delivery).toEqual({ state: 'sent' });
  expect(await readableBy(bob, [world.invite.code])).toEqual(new Set());
});

test('a rotation whose key nobody is given stops neither the chat nor a newcomer', async () => {
  const { world, ann, bob, cheat } = await setUp();
  cheat.publish(cheat.rotation(cheat.random(32), []), cheat.act({ kind: 'witness' }));
  await world.pass(SECOND);
  await ann.say('undeterred');
  await world.until(async () => (await bob.texts()).length === 1, 10 * SECOND);
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, (await ann.invite()).code);
  await world.until(async () => (await cyd.texts()).length === 1);
});

test("one joiner's proof of an invite serves nobody else", async () => {
  const { world, ann, bob, cheat } = await setUp();
  const join = cheat.newPerson('Sock', world.invite, cheat.seatOf(bob).node.act.proof);
  cheat.publish(join, cheat.message('let in'));
  await world.pass(MINUTE);
  expect([await flawAt(ann, join), await ann.roles(), await ann.texts()]).toEqual(['bad-proof', EVERYONE, []]);
});

test('a member who tells two people different things is found out, and both end with both', async () => {
  const { world, ann, bob, cheat } = await setUp();
  const { last } = cheat.log;
  for (const [reader, word] of [
    [ann, 'yes'],
    [bob, 'no'],
  ]) {
    const before = new Set(world.relay.events);
    const hidden = world.relay.hides;
    world.relay.hides = (event, person) => hidden(event, person) || (!before.has(event) && person !== reader);
    cheat.log.last = last;
    cheat.publish(cheat.message(word), cheat.message(`${word} again`));
    const told = new Set(world.relay.events.filter((event) => !before.has(event)));
    world.relay.hides = (event, person) => hidden(event, person) || (told.has(event) && person !== reader);
  }
  await world.pass(30 * MINUTE);
  expect((await ann.texts()).toSorted()).toEqual(['no', 'no again', 'yes', 'yes again']);
  expect(await bob.texts()).toEqual(await ann.texts());
  expect((await bob.view()).members.filter(({ forked }) => forked)).toMatchObject([{ name: 'Mal' }]);
});

test('a removed member cannot back-date: not in their log, not on a fork, not from a new device', async () => {
  const { world, ann, bob, mal, cheat } = await setUp(({ mal }) => mal.say('honest'));
  await ann.actOn(mal, 'remove', { withMessages: false });
  await world.pass(SECOND);
  const early = { time: 1 };
  const onward = cheat.message('onward', early);
  const fork = cheat.message('instead', { ...early, seq: 1, previous: cheat.log.device });
  const device = cheat.newDevice();
  const fromDevice = cheat.message('from a new device', early);
  cheat.publish(onward, fork, device, fromDevice);
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, (await ann.invite()).code);
  await world.pass(MINUTE);

  await expectVoid(bob, device);
  const { logs } = await replicaOf(bob);
  for (const entry of [onward, fork, fromDevice]) expect((await logs.find(entry.device, entry)).id).toBe(entry.id);
  for (const person of [ann, bob, cyd]) expect(await person.texts()).toEqual(['honest']);
});

test('a removed member cannot return as a new person, by an old code or by a back-dated invite', async () => {
  const { world, ann, bob, mal, cheat } = await setUp();
  const offline = await world.copyOf(Object.assign(mal, { online: false }));
  const own = await offline.invite();
  const backDated = (await replicaOf(offline)).graph.get(own.id).entry;
  await ann.actOn(mal, 'remove', { withMessages: false });
  await world.pass(SECOND);

  const first = cheat.newPerson('Sock', world.invite);
  cheat.publish(first, cheat.message('back'));
  cheat.heads = [backDated.id];
  const second = cheat.newPerson('Puppet', own);
  cheat.publish(backDated, second, cheat.message('back again'));
  await world.pass(MINUTE);
  await bob.say('among ourselves');
  await world.pass(MINUTE);

  await expectVoid(ann, first, second);
  expect([await bob.roles(), await bob.texts()]).toEqual([WITHOUT_MAL, ['among ourselves']]);
  expect((await ann.view()).requests).toMatchObject([{ late: true }, { late: true }]);
  expect(await readableBy(mal, [world.invite.code, own.code])).toEqual(new Set());
});

test('a back-dated closing expels nobody whom the owner has seen', async () => {
  const { world, ann, cheat } = await setUp();
  await world.join(await world.addPerson('Cyd'), world.invite.code);
  await world.pass(MINUTE);
  cheat.publish(cheat.act({ kind: 'close', invite: idBytes(world.invite.id), reason: 'expired' }));
  await world.pass(MINUTE);
  expect((await ann.view()).invites).toMatchObject([{ status: 'expired' }]);
  expect(await ann.roles()).toEqual({ ...EVERYONE, Cyd: 'member' });
});

test('a roster entry of an unknown kind makes the group read-only, until its author is removed', async () => {
  const { world, ann, bob, mal, cheat } = await setUp();
  cheat.publish(cheat.act({ kind: 'from-a-later-release' }));
  await world.pass(MINUTE);
  expect((await bob.view()).standing).toEqual({ state: 'update-needed', causedBy: [cheat.seatOf(mal).id] });
  await expect(bob.say('hello')).rejects.toMatchObject({ code: 'update-needed' });
  await expect(ann.actOn(bob, 'remove', { withMessages: false })).rejects.toMatchObject({ code: 'update-needed' });

  await ann.actOn(mal, 'remove', { withMessages: false });
  await world.pass(MINUTE);
  expect(await bob.state()).toBe('member');
});
