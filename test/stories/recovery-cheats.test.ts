import { expect, test } from 'vitest';
import { encode, idBytes } from '../../core/codec.ts';
import { chunks } from '../../core/collections.ts';
import { factsMailbox } from '../../core/devices/topics.ts';
import { phraseSecret, recoverIdentity } from '../../core/identity/identity.ts';
import { readPhrase } from '../../core/identity/phrase.ts';
import { writeRun } from '../../core/log/run.ts';
import { Cheat } from '../simulation/cheat.ts';
import { post, readableBy, replicaOf } from '../simulation/insider.ts';
import { MINUTE } from '../simulation/world.ts';
import { expectVoid } from './cheating.ts';
import { recover } from './devices.ts';
import { KEEP, ROLES, setUp } from './theft.ts';

/** A recovery from the seat's first keys that keeps nothing but what its heads name. */
function recovery(cheat, identity) {
  const { id } = cheat.replica.seat;
  const fields = { seat: idBytes(id), keys: idBytes(id), steps: identity.steps, recovery: identity.origin.recovery };
  return cheat.begin((certify) => ({ kind: 'recover', ...fields, ...certify(id), cuts: [], undo: [] }), identity);
}

test("a thief's second seat under the victim's address ends too, and is given no key", async () => {
  const { world, ann, bob, thief, phrase, fresh } = await setUp('Cyd');
  thief.kill();
  const cheat = await Cheat.of(thief);
  cheat.heads = [cheat.replica.seat.id];
  cheat.publish(cheat.newPerson('Cyd', world.invite, undefined, cheat.replica.env.identity));
  await world.pass(MINUTE);
  expect((await bob.view()).members).toHaveLength(4);
  ann.kill();
  await recover(fresh, phrase);
  await bob.say('while the owner is away');
  await ann.start();
  await world.pass(5 * MINUTE);
  expect([(await ann.view()).members.length, await readableBy(thief)]).toEqual([3, new Set(['before the theft'])]);
});

test.each(['a later recovery', 'another hand-over'])('a former owner cannot revive a void act by %s', async (means) => {
  const { world, bob, cyd, thief: ann, phrase } = await setUp();
  ann.kill();
  const secret = readPhrase(phrase).phrase;
  const [old, next] = [await Cheat.of(ann), await Cheat.of(ann)];
  const planted = old.remove(old.seatOf(bob));
  const first = recovery(next, recoverIdentity(secret, 1, null, next.random));
  next.heads = [first.id, planted.id];
  const handOver = next.handOver(next.seatOf(bob), phraseSecret(secret, 1));
  next.publish(first, planted, handOver);
  await world.pass(MINUTE);
  expect(await cyd.roles()).toEqual({ Ann: 'admin', Bob: 'owner', Cyd: 'member' });
  await bob.actOn(ann, 'remove', KEEP);
  await world.pass(MINUTE);

  const late =
    means === 'a later recovery'
      ? recovery(old, recoverIdentity(secret, 2, null, old.random))
      : old.handOver(old.seatOf(cyd), phraseSecret(secret, 0));
  old.publish(late);
  await world.pass(MINUTE);
  await expectVoid(cyd, planted, late);
  expect(await cyd.roles()).toEqual({ Bob: 'owner', Cyd: 'member' });
});

test("a thief's log full of gaps does not crowd the victim's past out of the recovery", async () => {
  const { world, bob, cyd, thief, phrase, fresh } = await setUp();
  await thief.actOn(cyd, 'remove', KEEP);
  await world.pass(MINUTE);
  thief.kill();
  const cheat = await Cheat.of(thief);
  const device = cheat.newDevice();
  const junk = Array.from({ length: 200 }, (_, index) => writeRun([cheat.message('junk', { seq: 2 * index + 2 })]));
  cheat.publish(device);
  for (const part of chunks(junk, 50)) post(world, cheat.mailboxes.content(cheat.replica.sendingKey), part);
  await recover(fresh, phrase);
  expect([await bob.roles(), (await bob.texts())[0], await fresh.state()]).toEqual([
    { Ann: 'owner', Bob: 'member' },
    'before the theft',
    'member',
  ]);
});

test('the thief of recovered keys takes nothing away by repeating the recovery at an early date', async () => {
  const { world, bob, thief, phrase, fresh } = await setUp();
  thief.kill();
  await recover(fresh, phrase);
  const cheat = await Cheat.of(fresh);
  cheat.heads = [cheat.replica.group];
  const repeat = recovery(cheat, cheat.replica.env.identity);
  cheat.publish(repeat);
  await world.pass(MINUTE);
  expect((await replicaOf(bob)).graph.get(repeat.id)?.id).toBe(repeat.id);
  expect([await bob.roles(), await bob.texts(), await fresh.state()]).toEqual([ROLES, ['before the theft'], 'member']);
});

test('junk relays in the list of groups do not crowd out the one that was searched', async () => {
  const { world, thief, phrase, fresh } = await setUp();
  thief.kill();
  const junk = (time) => {
    const relays = Array.from({ length: 24 }, (_, index) => `wss://junk${time}-${index}.test`);
    return [
      `group/${world.group}`,
      time,
      encode({ seat: new Uint8Array(32), relays, keys: [], handOvers: [], out: false, size: 0 }),
    ];
  };
  post(world, factsMailbox((await replicaOf(thief)).env.identity.ledgerSecret), [junk(1), junk(2 ** 50)]);
  await recover(fresh, phrase);
  expect([await fresh.state(), (await replicaOf(fresh)).state.extraRelays]).toEqual(['member', []]);
});

test('a closing and an end that the thief dated long ago are undone all the same', async () => {
  const { world, bob, thief, phrase, fresh } = await setUp();
  const stolenAt = Math.floor(world.time.now);
  thief.kill();
  const cheat = await Cheat.of(thief);
  cheat.heads = [world.invite.id];
  const closing = cheat.act({ kind: 'close', invite: idBytes(world.invite.id), reason: 'revoked' }, { time: 0 });
  cheat.publish(closing, cheat.act({ kind: 'end' }, { time: 0 }));
  await world.pass(MINUTE);
  expect(await bob.state()).toBe('closed');
  await recover(fresh, phrase, { undoAfter: stolenAt });
  await world.pass(MINUTE);
  expect([await bob.state(), await fresh.roles()]).toEqual(['member', ROLES]);
});

test('stolen keys cannot join as the victim where the victim has joined since recovering', async () => {
  const { world, bob, thief, phrase, fresh } = await setUp();
  const stolen = (await replicaOf(thief)).env.identity;
  thief.kill();
  await recover(fresh, phrase);
  await world.found(bob, 'Choir');
  const invite = await bob.invite();
  await world.join(fresh, invite.code);
  await world.pass(MINUTE);
  const cheat = await Cheat.of(bob);
  const join = cheat.newPerson('Ann', invite, undefined, stolen);
  cheat.publish(join);
  await world.pass(MINUTE);
  await expectVoid(bob, join);
});
