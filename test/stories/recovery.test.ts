import { expect, test } from 'vitest';
import { encode, idBytes } from '../../core/codec.ts';
import { factsMailbox } from '../../core/devices/topics.ts';
import { createIdentity, recoverIdentity } from '../../core/identity/identity.ts';
import { readPhrase, writePhrase } from '../../core/identity/phrase.ts';
import { Cheat, flawAt } from '../simulation/cheat.ts';
import { post, readableBy, replicaOf } from '../simulation/insider.ts';
import { MINUTE } from '../simulation/world.ts';
import { expectVoid } from './cheating.ts';
import { link, recover } from './devices.ts';
import { generationOf, KEEP, ROLES, setUp } from './theft.ts';

test('the phrase alone brings back the address, the rank and the history, and shuts the old browser out', async () => {
  const { world, bob, cyd, thief, phrase, fresh } = await setUp();
  const { me } = await thief.ask('app');
  thief.kill();
  await cyd.does('leave');
  await world.pass(MINUTE);
  await bob.say('under a key made meanwhile');
  await world.pass(MINUTE);
  bob.kill();
  await recover(fresh, phrase);
  expect([(await fresh.ask('app')).me, await fresh.view()]).toMatchObject([me, { role: 'owner', unread: 0 }]);

  for (const person of [bob, thief]) await person.start();
  await fresh.say('after');
  await world.pass(MINUTE);
  await bob.say('welcome back');
  await world.pass(MINUTE);
  const all = ['before the theft', 'under a key made meanwhile', 'after', 'welcome back'];
  expect([await fresh.texts(), await bob.texts(), await thief.state()]).toEqual([all, all, 'replaced']);
  expect(await readableBy(thief, [world.invite.code])).toEqual(new Set(all.slice(0, 2)));
  await expect(thief.say('hello')).rejects.toMatchObject({ code: 'not-a-member' });

  const noticed = async () => (await bob.view()).members.filter(({ recovered }) => recovered);
  expect(await noticed()).toMatchObject([{ name: 'Ann' }]);
  await bob.does('noteRecovery', { member: (await noticed())[0].id });
  expect(await noticed()).toEqual([]);
});

test.each(['Ann', 'Cyd'])("after %s's recovery the thief can date nothing back", async (victim) => {
  const { world, bob, thief, phrase, fresh } = await setUp(victim);
  thief.kill();
  const [cheat, other] = [await Cheat.of(thief), await Cheat.of(thief)];
  await recover(fresh, phrase);
  const { sendingKey } = await replicaOf(bob);
  const message = cheat.message('as the victim');
  const acts = [
    cheat.remove(cheat.seatOf(bob)),
    cheat.act({ kind: 'leave' }),
    cheat.rotation(cheat.random(32), [bob]),
    cheat.newDevice(),
  ];
  const sock = other.newPerson('Sock', world.invite);
  cheat.publish(message, ...acts, cheat.message('from a new device'), cheat.act({ kind: 'unreadable' }), sock);
  await world.pass(5 * MINUTE);
  await expectVoid(bob, ...acts, sock);
  expect([await bob.roles(), await bob.texts(), await bob.state()]).toEqual([ROLES, ['before the theft'], 'member']);
  expect((await replicaOf(bob)).sendingKey.commitment).toBe(sendingKey.commitment);
});

test('a thief cannot imitate a recovery, or hand the group over', async () => {
  const { world, bob, thief, phrase } = await setUp();
  const cheat = await Cheat.of(thief);
  expect(cheat.replica.env.identity.phrase).toBe(null);
  const { seat } = cheat.replica;
  const own = recoverIdentity(cheat.random(32), 1, null, cheat.random);
  // Even the real signature, once seen, serves for no other record.
  const [real] = recoverIdentity(readPhrase(phrase).phrase, 1, null, cheat.random).steps;
  for (const step of [own.steps[0], { ...real, record: own.record }]) {
    const named = { seat: idBytes(seat.id), keys: idBytes(seat.id), recovery: cheat.random(16), cuts: [], undo: [] };
    cheat.heads = [seat.id];
    const forged = cheat.begin((certify) => ({ kind: 'recover', ...named, ...certify(seat.id), steps: [step] }), own);
    cheat.publish(forged);
    expect(await flawAt(bob, forged)).toBe('bad-lineage');
  }
  await world.pass(MINUTE);
  expect((await bob.view()).members.filter(({ recovered }) => recovered)).toEqual([]);

  await expect(thief.actOn(bob, 'handOver')).rejects.toMatchObject({ code: 'phrase-needed' });
  const wrong = writePhrase(cheat.random(32)).join(' ');
  await expect(thief.actOn(bob, 'handOver', { phrase: wrong })).rejects.toMatchObject({ code: 'phrase-of-another' });
  await thief.actOn(bob, 'handOver', { phrase });
  expect((await thief.roles()).Bob).toBe('owner');
});

test('a thief who spoils the list of groups, expels a member and closes the group prevents nothing', async () => {
  const { world, bob, cyd, thief, phrase, fresh } = await setUp();
  const stolenAt = Math.floor(world.time.now);
  await world.pass(MINUTE);
  await thief.say('send money');
  await thief.actOn(bob, 'remove', { withMessages: true });
  await thief.actOn(cyd, 'setRole', { role: 'admin' });
  await thief.does('closeGroup');
  await world.pass(MINUTE);
  thief.kill();
  const spoilt = encode({ seat: new Uint8Array(32), relays: [], keys: [], handOvers: [], out: true, size: 1e9 });
  const { ledgerSecret } = (await replicaOf(thief)).env.identity;
  post(world, factsMailbox(ledgerSecret), [[`group/${world.group}`, 2 ** 50, spoilt]]);
  expect([await bob.state(), await cyd.state()]).toEqual(['removed', 'closed']);

  await recover(fresh, phrase, { undoAfter: stolenAt });
  await fresh.say('that was not me');
  await world.pass(5 * MINUTE);
  for (const person of [fresh, bob, cyd]) {
    expect([await person.roles(), await person.texts()]).toEqual([ROLES, ['before the theft', 'that was not me']]);
  }
});

test('recovering undoes no hand-over, and no act that a demotion kept', async () => {
  const { world, bob, cyd, thief: ann, phrase, fresh } = await setUp();
  const longAgo = Math.floor(world.time.now);
  await world.pass(MINUTE);
  await ann.actOn(bob, 'handOver', { phrase });
  await ann.actOn(cyd, 'remove', KEEP);
  await world.pass(MINUTE);
  await bob.actOn(ann, 'setRole', { role: 'member' });
  await world.pass(MINUTE);
  await recover(fresh, phrase, { undoAfter: longAgo });
  expect([await bob.roles(), await fresh.state(), await ann.state()]).toEqual([
    { Ann: 'member', Bob: 'owner' },
    'member',
    'replaced',
  ]);
});

test('a removed member does not return by recovering', async () => {
  const { world, ann, cyd, phrase, fresh } = await setUp('Cyd');
  await ann.actOn(cyd, 'remove', KEEP);
  await ann.say('without Cyd');
  await world.pass(MINUTE);
  await recover(fresh, phrase, { undoAfter: 0 });
  expect([await fresh.state(), await readableBy(fresh)]).toEqual(['removed', new Set(['before the theft'])]);
});

test('recovery steps past a generation that only the group knows', async () => {
  const { world, bob, phrase, fresh: stolenToo } = await setUp();
  await recover(stolenToo, phrase);
  stolenToo.kill();
  const { tag } = factsMailbox((await replicaOf(stolenToo)).env.identity.ledgerSecret);
  world.relay.events = world.relay.events.filter(({ tags }) => tags[0][1] !== tag);

  const third = await recover(await world.addBrowser('Third'), phrase);
  await third.say('again');
  await stolenToo.start();
  await world.pass(MINUTE);
  expect([await generationOf(third), await stolenToo.state(), await bob.texts()]).toEqual([
    2,
    'replaced',
    ['before the theft', 'again'],
  ]);
  expect(await readableBy(stolenToo)).not.toContain('again');
});

test('a person recovers on a browser that they still have, links another again, and joins a new group', async () => {
  const { world, bob, thief: laptop, phrase, fresh: desk } = await setUp();
  const { me } = await laptop.ask('app');
  await link(laptop, desk);
  await recover(desk, phrase);
  expect([await desk.state(), await laptop.state()]).toEqual(['member', 'replaced']);
  await link(desk, laptop);
  await laptop.say('linked again');
  await world.until(async () => (await bob.texts()).includes('linked again'));

  await world.found(bob, 'Choir');
  await world.join(laptop, (await bob.invite()).code);
  await world.pass(MINUTE);
  expect([(await bob.view()).members[1], await desk.state()]).toMatchObject([me, 'member']);
});

test('recovery says when no relay answers or knows the person, and looks on a relay that they name', async () => {
  const { world, phrase, fresh } = await setUp('Ann', 2);
  const [usual, named] = world.relays;
  await fresh.ask('setRelays', { relays: [usual.url] });
  usual.stop();
  await expect(recover(fresh, phrase)).rejects.toMatchObject({ code: 'recovery-no-relay' });
  for (const person of world.people.slice(0, 3)) person.kill();
  usual.wipe();
  usual.start();
  await expect(recover(fresh, phrase)).rejects.toMatchObject({ code: 'recovery-nothing-found' });
  expect((await fresh.ask('app')).me).toBe(null);
  await recover(fresh, phrase, { relay: named.url });
  expect(await fresh.texts()).toEqual(['before the theft']);
});

test("with no list of groups anywhere, a member's code brings the old seat back", async () => {
  const { world, bob, thief, phrase, fresh } = await setUp();
  thief.kill();
  const { tag } = factsMailbox((await replicaOf(thief)).env.identity.ledgerSecret);
  world.relay.events = world.relay.events.filter(({ tags }) => tags[0][1] !== tag);
  await recover(fresh, phrase, { anyway: true });
  await fresh.ask('setName', { name: 'Ann' });
  await world.join(fresh, (await bob.invite()).code);
  await world.pass(MINUTE);
  expect([await bob.roles(), (await fresh.view()).role, await generationOf(fresh)]).toEqual([ROLES, 'owner', 1]);
  await thief.start();
  await world.until(async () => (await thief.state()) === 'replaced');
});

test("nobody can join under another's address", async () => {
  const { world, ann, bob, cyd } = await setUp();
  const cheat = await Cheat.of(cyd);
  const own = createIdentity(cheat.random);
  const claimed = {
    ...recoverIdentity(own.phrase, 1, null, cheat.random),
    address: (await replicaOf(ann)).env.identity.address,
  };
  claimed.origin.first = cheat.seatOf(ann).node.act.record;
  expect(await flawAt(bob, cheat.newPerson('Ann', world.invite, undefined, claimed))).toBe('bad-lineage');
});

test('a recovery waits for a relay that is down, which may hold more, and can be told to go on', async () => {
  const { world, ann, bob, cyd, phrase, fresh } = await setUp('Ann', 2);
  const [stale, full] = world.relays;
  stale.stop();
  await ann.actOn(cyd, 'remove', KEEP);
  await ann.say('only on one relay');
  await world.pass(MINUTE);
  for (const person of [ann, bob, cyd]) person.kill();
  stale.start();
  full.stop();
  await recover(fresh, phrase);
  expect(await fresh.view()).toMatchObject({ standing: { state: 'resuming' }, recoveryWaits: true });

  const impatient = await world.copyOf(fresh);
  await world.until(async () => (await impatient.view()).recoveryWaits);
  stale.refuses = () => 'blocked: not in this story';
  await impatient.does('hurryRecovery');
  await world.until(async () => (await impatient.state()) === 'member', MINUTE);
  impatient.kill();

  full.start();
  await world.until(async () => (await fresh.state()) === 'member');
  expect([await fresh.roles(), await fresh.texts()]).toEqual([
    { Ann: 'owner', Bob: 'member' },
    ['before the theft', 'only on one relay'],
  ]);
});

test('a recovery that found no groups does not hide them from the next', async () => {
  const { world, ann, bob, cyd, phrase, fresh } = await setUp('Ann', 2);
  const [usual, named] = world.relays;
  for (const person of [ann, bob, cyd]) person.kill();
  usual.wipe();
  await fresh.ask('setRelays', { relays: [usual.url] });
  await recover(fresh, phrase, { anyway: true });
  await recover(fresh, phrase, { relay: named.url });
  expect([await fresh.state(), await generationOf(fresh), (await fresh.ask('app')).me.name]).toEqual([
    'member',
    2,
    'Ann',
  ]);
});

test('a dead code that is pasted in the middle of a recovery does not stop it', async () => {
  const { world, thief: ann, phrase } = await setUp();
  await ann.does('revokeInvite', { invite: world.invite.id });
  await world.pass(MINUTE);
  await world.finish(ann.ask('recover', { phrase, relay: null, undoAfter: null, anyway: false, label: 'Ann' }));
  ann.goOffline();
  await world.until(async () => (await ann.state()) === 'resuming');
  await ann.ask('join', { text: world.invite.code });
  ann.goOnline();
  await world.until(async () => (await ann.state()) === 'member');
});
