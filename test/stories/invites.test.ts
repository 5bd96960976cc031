import { expect, test } from 'vitest';
import { readableBy } from '../simulation/insider.ts';
import { DAY, HOUR, MINUTE, SECOND, World } from '../simulation/world.ts';

const standing = async (person) => (await person.view()).standing;
const statusOf = async (person, { id }) => (await person.view()).invites.find((invite) => invite.id === id);

async function tryJoin(world, name, code) {
  const person = await world.addPerson(name);
  await person.ask('join', { text: code });
  await world.pass(MINUTE);
  return person;
}

test('a join says what it waits for, and survives a restart', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  ann.goOffline();
  const invite = await ann.invite();
  expect(invite.published).toBe(false);
  world.relay.stop();
  const bob = await tryJoin(world, 'Bob', invite.code);
  expect(await standing(bob)).toEqual({ state: 'joining', waitingFor: 'relay' });

  world.relay.start();
  await bob.restart();
  await world.pass(MINUTE);
  expect(await standing(bob)).toEqual({ state: 'joining', waitingFor: 'invite' });

  ann.goOnline();
  await world.pass(5 * SECOND);
  expect(await standing(bob)).toEqual({ state: 'member' });
  expect(await statusOf(ann, invite)).toMatchObject({ published: true, joined: 1, status: 'open' });
});

test('the ready code is the same one until a day of its week has gone', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  expect((await ann.invite({ reuse: true })).code).toBe(world.invite.code);
  await world.pass(DAY + HOUR);
  expect((await ann.invite({ reuse: true })).code).not.toBe(world.invite.code);
});

test('a revoked code says so, and reads nothing newer', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  await ann.say('before');
  await world.pass(SECOND);
  await ann.does('revokeInvite', { invite: world.invite.id });
  await ann.say('after');
  await world.pass(SECOND);

  const bob = await tryJoin(world, 'Bob', world.invite.code);
  expect(await standing(bob)).toEqual({ state: 'join-failed', reason: 'invite-revoked' });
  expect(await readableBy(bob, [world.invite.code])).toEqual(new Set(['before']));
  expect(await ann.roles()).toEqual({ Ann: 'owner' });
});

test.each([
  ['its inviter is online', true, false, HOUR],
  ['a relay tells the time', false, true, HOUR],
  ['more than a day has gone by', false, false, 26 * HOUR],
])('an expired code says so once %s', async (_, online, tellsTime, wait) => {
  const world = new World();
  world.relay.tellsTime = tellsTime;
  const [ann] = await world.groupOf('Ann');
  const invite = await ann.invite({ hours: 1 });
  await world.pass(SECOND);
  if (!online) ann.kill();
  await world.pass(wait + MINUTE);
  expect(await standing(await tryJoin(world, 'Bob', invite.code))).toEqual({
    state: 'join-failed',
    reason: 'invite-expired',
  });
});

test('any member closes an expired invite, after which its code reads nothing new', async () => {
  const world = new World();
  world.relay.tellsTime = true;
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  ann.kill();
  bob.kill();
  await world.pass(7 * DAY - HOUR);
  await bob.start();
  await world.pass(HOUR + MINUTE);
  await bob.say('a week later');
  await world.pass(SECOND);
  const cyd = await tryJoin(world, 'Cyd', world.invite.code);
  expect(await readableBy(cyd, [world.invite.code])).toEqual(new Set());
});

test('a code for one use lets one person in', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  const invite = await ann.invite({ uses: 1 });
  await tryJoin(world, 'Bob', invite.code);
  const cyd = await tryJoin(world, 'Cyd', invite.code);
  expect(await standing(cyd)).toEqual({ state: 'join-failed', reason: 'invite-used' });
  expect(await statusOf(ann, invite)).toMatchObject({ status: 'used', joined: 1, code: null });
});

test('of two who use such a code at once, one is in, and the other waits for an admin', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  const invite = await ann.invite({ uses: 1 });
  await world.pass(SECOND);
  const pair = [await world.addPerson('Bob'), await world.addPerson('Cyd')];
  world.relay.refuses = () => 'rate-limited: not yet';
  for (const person of pair) await world.join(person, invite.code);
  world.relay.refuses = () => undefined;
  await world.pass(2 * MINUTE);

  const { members, requests } = await ann.view();
  expect([members.length, requests.map(({ late }) => late)]).toEqual([2, [true]]);
  const late = pair.find(({ name }) => name === requests[0].name);
  expect(await standing(late)).toEqual({ state: 'joining', waitingFor: 'approval' });

  await ann.say('for members');
  await world.pass(SECOND);
  expect(await readableBy(late, [invite.code])).toEqual(new Set());
  await ann.actOn(late, 'answerRequest', { approve: true });
  await world.pass(MINUTE);
  expect(await late.texts()).toEqual(['for members']);
});

test('a code that needs approval reads nothing until an admin agrees, who need not be online with the joiner', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await ann.say('history');
  const invite = await bob.invite({ needsApproval: true });
  await world.pass(SECOND);
  ann.kill();
  bob.kill();

  const cyd = await tryJoin(world, 'Cyd', invite.code);
  expect(await cyd.view()).toMatchObject({
    name: 'Allotment club',
    standing: { state: 'joining', waitingFor: 'approval' },
  });
  expect(await readableBy(cyd, [invite.code])).toEqual(new Set());
  cyd.kill();

  await ann.start();
  await world.pass(MINUTE);
  expect((await ann.view()).requests).toMatchObject([{ name: 'Cyd', late: false }]);
  await ann.actOn(cyd, 'answerRequest', { approve: true });
  await world.pass(SECOND);
  ann.kill();

  await cyd.start();
  await world.pass(MINUTE);
  expect([await cyd.state(), await cyd.texts()]).toEqual(['member', ['history']]);
});

test('one who is declined is told', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  const bob = await tryJoin(world, 'Bob', (await ann.invite({ needsApproval: true })).code);
  await ann.actOn(bob, 'answerRequest', { approve: false });
  await world.pass(MINUTE);
  expect(await standing(bob)).toEqual({ state: 'join-failed', reason: 'invite-declined' });
  expect((await ann.view()).requests).toEqual([]);
});

test('when only admins may invite, the invites of members end, and they can make no more', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const invite = await bob.invite();
  await world.pass(SECOND);
  await ann.does('setInviteRule', { whoMayInvite: 'admins' });
  await world.pass(MINUTE);

  await expect(bob.invite()).rejects.toMatchObject({ code: 'not-allowed' });
  expect((await bob.view()).canInvite).toBe(false);
  expect(await standing(await tryJoin(world, 'Cyd', invite.code))).toEqual({
    state: 'join-failed',
    reason: 'invite-revoked',
  });
  expect(await (await tryJoin(world, 'Dee', world.invite.code)).state()).toBe('member');
});

test('a code still works after other invites have ended and the key has changed many times', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  const said = [];
  for (let round = 0; round < 12; round++) {
    said.push(`round ${round}`);
    await ann.say(said.at(-1));
    await world.pass(SECOND);
    await ann.does('revokeInvite', { invite: (await ann.invite({ uses: 5 })).id });
  }
  const fresh = await ann.invite();
  await world.pass(SECOND);
  ann.kill();
  expect(await (await tryJoin(world, 'Bob', world.invite.code)).texts()).toEqual(said);
  expect(await (await tryJoin(world, 'Cyd', fresh.code)).texts()).toEqual(said);
});

test.each([
  ['a fast joiner', 0, DAY, 0],
  ['a slow inviter', -DAY, 0, 0],
  ['a fast inviter', DAY, 0, 0],
  ['another fast member', 0, 0, DAY],
])('with no relay to tell the time, the clock of %s ends no invite early', async (_, inviter, joiner, other) => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  [ann.skew, bob.skew] = [inviter, other];
  const { code } = await ann.invite({ hours: 1 });
  await world.pass(10 * MINUTE);
  await world.join(await world.addPerson('Cyd', { skew: joiner }), code);
  await world.pass(HOUR + 5 * MINUTE);
  expect((await bob.view()).invites[0]).toMatchObject({ status: 'expired', joined: 1 });
});

test('someone who has asked twice is in when the first request is approved', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  const bob = await world.addPerson('Bob');
  for (let count = 1; count <= 2; count++) {
    await bob.ask('join', { text: (await ann.invite({ needsApproval: true })).code });
    await world.until(async () => (await ann.view()).requests.length === count);
  }
  await ann.does('answerRequest', { member: (await ann.view()).requests[0].id, approve: true });
  await world.until(async () => (await bob.state()) === 'member');
});

async function inWithRequestWaiting() {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  const bob = await world.addPerson('Bob');
  await bob.ask('join', { text: (await ann.invite({ needsApproval: true })).code });
  await world.until(async () => (await ann.view()).requests.length === 1);
  await world.join(bob, world.invite.code);
  return { world, ann, bob };
}

test('someone who was removed is in again when a request from before is approved', async () => {
  const { world, ann, bob } = await inWithRequestWaiting();
  await world.until(async () => (await ann.view()).members.length === 2);
  await ann.actOn(bob, 'remove', { withMessages: false });
  await world.until(async () => (await bob.state()) === 'removed');
  await ann.actOn(bob, 'answerRequest', { approve: true });
  await world.until(async () => (await bob.state()) === 'member');
  await bob.say('Back again');
  await world.until(async () => (await ann.texts()).includes('Back again'));
});

test('someone who has left stays out when a request from before is approved, and can come back by a new code', async () => {
  const { world, ann, bob } = await inWithRequestWaiting();
  await bob.does('leave');
  await world.pass(MINUTE);
  await ann.actOn(bob, 'answerRequest', { approve: true });
  await world.pass(5 * MINUTE);
  expect([await bob.state(), await ann.roles()]).toEqual(['left', { Ann: 'owner' }]);
  await world.join(bob, (await ann.invite()).code);
  await world.pass(5 * MINUTE);
  expect(await ann.roles()).toEqual({ Ann: 'owner', Bob: 'member' });
});
