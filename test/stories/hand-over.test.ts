import { expect, test } from 'vitest';
import { Cheat, flawAt } from '../simulation/cheat.ts';
import { readableBy, replicaOf } from '../simulation/insider.ts';
import { MINUTE, World } from '../simulation/world.ts';
import { EVERYONE, expectVoid, setUp } from './cheating.ts';
import { link } from './devices.ts';

const KEEP = { withMessages: false };

test("a thief with the owner's device keys, and no phrase, cannot hand the group over", async () => {
  const { world, ann, bob, mal } = await setUp();
  const thief = await Cheat.of(ann);
  const entry = thief.handOver(thief.seatOf(mal), thief.replica.env.identity.signingSecret);
  thief.publish(entry);
  await world.pass(MINUTE);
  expect([await flawAt(bob, entry), await bob.roles()]).toEqual(['bad-phrase-signature', EVERYONE]);
});

test('a former owner cannot take a hand-over back', async () => {
  const { world, ann, bob, mal } = await setUp();
  const before = await Cheat.of(ann);
  await ann.actOn(bob, 'handOver');
  await world.pass(MINUTE);
  ann.kill();
  const after = await Cheat.of(ann);
  const acts = [before.remove(before.seatOf(bob)), after.handOver(after.seatOf(mal)), after.remove(after.seatOf(bob))];
  after.publish(...acts);
  await world.pass(MINUTE);
  await expectVoid(bob, ...acts);
  expect(await bob.roles()).toEqual({ Ann: 'admin', Bob: 'owner', Mal: 'member' });
});

test('a group can be handed back, and on again', async () => {
  const [ann, bob, cyd] = await new World().groupOf('Ann', 'Bob', 'Cyd');
  for (const [giver, heir] of [
    [ann, bob],
    [bob, ann],
    [ann, cyd],
  ]) {
    await giver.actOn(heir, 'handOver');
    await ann.world.pass(MINUTE);
  }
  expect([await bob.roles(), (await bob.view()).ownerDisputed]).toEqual([
    { Ann: 'admin', Bob: 'admin', Cyd: 'owner' },
    false,
  ]);
});

test("a hand-over's phrase signature serves for no second entry", async () => {
  const { world, ann, bob } = await setUp(({ ann, bob }) => ann.actOn(bob, 'handOver'));
  const thief = await Cheat.of(ann);
  const { body, heads, seq, previous } = thief.replica.graph.nodes.find(({ act }) => act.kind === 'hand-over').entry;
  const copy = thief.append(body, true, { heads, seq, previous });
  thief.publish(copy);
  await world.pass(MINUTE);
  expect([await flawAt(bob, copy), (await bob.view()).ownerDisputed]).toEqual(['bad-phrase-signature', false]);
});

/** Ann hands over and is removed. Then she dates back a join by a new person, and a hand-over to them. */
async function forgedHistory(meanwhile = (_dan) => undefined) {
  const world = new World();
  const [ann, bob, dan] = await world.groupOf('Ann', 'Bob', 'Dan');
  const cheat = await Cheat.of(ann);
  meanwhile(dan);
  await ann.actOn(bob, 'handOver');
  await world.pass(MINUTE);
  await bob.actOn(ann, 'remove', KEEP);
  await world.pass(MINUTE);
  ann.kill();
  const { log } = cheat;
  const sock = cheat.newPerson('Sock', world.invite);
  cheat.log = log;
  const rival = cheat.handOver(sock);
  cheat.publish(sock, rival);
  await world.pass(MINUTE);
  return { world, ann, bob, dan, rival };
}

test('a rival hand-over changes nothing for those who saw the real one, or whom they invite, but warns', async () => {
  const { world, ann, bob, dan, rival } = await forgedHistory();
  const cyd = await world.addPerson('Cyd');
  await world.join(cyd, (await dan.invite()).code);
  await cyd.say('secret');
  await world.pass(MINUTE);
  for (const person of [bob, dan, cyd]) {
    await expectVoid(person, rival);
    expect(await person.roles()).toEqual({ Bob: 'owner', Dan: 'member', Cyd: 'member' });
    expect([await person.texts(), (await person.view()).ownerDisputed]).toEqual([['secret'], true]);
  }
  expect(await readableBy(ann, [world.invite.code])).toEqual(new Set());
});

test("a member who meets both hand-overs at once gives out nothing, until a member's code settles it", async () => {
  const { world, bob, dan } = await forgedHistory((dan) => dan.kill());
  await dan.start();
  await world.pass(10 * MINUTE);
  expect(await dan.state()).toBe('disputed');
  await expect(dan.say('hello')).rejects.toMatchObject({ code: 'not-a-member' });
  const { roots, epochs, seat } = await replicaOf(dan);
  expect([roots, epochs.filter((epoch) => epoch.seat === seat.id)]).toEqual([[], []]);

  await world.join(dan, (await bob.invite()).code);
  await dan.say('hello');
  await world.until(async () => (await bob.texts()).length === 1);
  expect(await dan.roles()).toEqual({ Bob: 'owner', Dan: 'member' });
});

test('the name stays on every device when the founder is removed with their messages', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await ann.actOn(bob, 'handOver');
  await world.pass(MINUTE);
  await bob.actOn(ann, 'remove', { withMessages: true });
  const desk = await link(bob, await world.addBrowser('Desk'));
  expect([(await bob.view()).name, (await desk.view()).name]).toEqual(['Allotment club', 'Allotment club']);
});
