import { expect, test } from 'vitest';
import { voterIn } from '../../core/polls/secrets.ts';
import { HEADER_ROW } from '../../core/storage/vault.ts';
import { replicaOf } from '../simulation/insider.ts';
import { pollsShownTo } from '../simulation/poll-deeds.ts';
import { MINUTE, SECOND, World } from '../simulation/world.ts';
import { openVault } from '../support/vault.ts';
import { link, recover, savePhrase } from './devices.ts';
import {
  A_MOMENT,
  castNow,
  mailboxOf,
  onPoll,
  ownBallotOf,
  pollOf,
  startPoll,
  stateOf,
  storedPoll,
  tallyOf,
  vote,
} from './voting.ts';

async function ballotEvents(person) {
  const { tag } = mailboxOf(await replicaOf(person));
  return person.world.relay.received.filter(({ event }) => event.tags[0][1] === tag);
}

async function diskOf(person) {
  const vault = await openVault(person.store.clone(), person.world.dice.bytes);
  const names = (await vault.keys('')).filter((name) => name !== HEADER_ROW);
  return Buffer.concat(await vault.get(names));
}

const holds = (data, bytes) => data.includes(Buffer.from(bytes)) || data.includes(Buffer.from(bytes).toString('hex'));

test('a secret poll is counted, and nothing that the signer or the relay stores names a ballot’s voter', async () => {
  const world = new World();
  const [ann, ...voters] = await world.groupOf('Ann', 'Bob', 'Cyd', 'Dee');
  const id = await startPoll(ann, { secret: true });
  const askedAt = world.time.now;
  for (const [index, voter] of voters.entries()) await vote(voter, index === 0 ? 0 : 1);
  await expect(vote(voters[0], 2)).rejects.toMatchObject({ code: 'poll-voted' });
  await world.pass(3 * MINUTE);
  expect(await tallyOf(ann)).toEqual([1, 2, 0]);
  const audit = { requests: 3, answered: 3, ballots: 3, excess: false, spoiled: 0, checking: false, signedTwice: [] };
  expect((await pollOf(ann)).audit).toEqual({ ...audit, askers: [] });

  // Each came late, under a key and over a connection that carried nothing else.
  const cast = await ballotEvents(ann);
  expect(cast).toHaveLength(3);
  expect(new Set(cast.map(({ event }) => event.content.length)).size).toBe(1);
  for (const { event, session, at } of cast) {
    const related = world.relay.received.filter(
      (other) => other.session === session || other.event.pubkey === event.pubkey,
    );
    expect([related.length, session.subscriptions.size, world.relay.sessions.has(session)]).toEqual([1, 0, false]);
    expect(at - askedAt).toBeGreaterThan(10 * SECOND);
    expect(event.created_at * SECOND).toBeLessThan(askedAt);
  }
  const ballots = await Promise.all(voters.map(ownBallotOf));
  const onRelay = Buffer.concat(
    world.relay.events.flatMap((event) =>
      [JSON.stringify(event), Buffer.from(event.content, 'base64')].map((part) => Buffer.from(part)),
    ),
  );
  for (const { bytes } of ballots) expect(holds(onRelay, bytes.subarray(0, 32))).toBe(false);

  // One member copies them all, and both that log and the signer's own list go by marks.
  await world.pass(20 * MINUTE);
  const { poll, notes } = await storedPoll(ann);
  const byMark = ballots.toSorted((a, b) => (a.mark < b.mark ? -1 : 1));
  expect([...poll.copies.values()].map((copied) => copied.map(({ mark }) => mark))).toEqual([
    byMark.map(({ mark }) => mark),
  ]);
  expect(notes.seen).toEqual(byMark.map(({ bytes }) => bytes));
  expect(Object.keys(notes.verdicts)).toEqual(byMark.map(({ digest }) => digest).sort());

  // What links a request to its ballot is on no disk but the voter's, who derives it.
  const disk = await diskOf(ann);
  for (const [index, voter] of voters.entries()) {
    const replica = await replicaOf(voter);
    const { address, sealingSecret } = replica.env.identity;
    const { secret, blinding, key } = voterIn(replica, id);
    const [[request], [{ signed }]] = [poll.requests.get(address), poll.answers.get(address)];
    expect([key, request.content.blinded, signed].map((bytes) => holds(disk, bytes))).toEqual([true, true, true]);
    expect([secret, blinding, sealingSecret].filter((bytes) => holds(disk, bytes))).toEqual([]);
    const named = Buffer.concat([request.content.blinded, request.content.sealed, signed, Buffer.from(address, 'hex')]);
    const { bytes } = ballots[index];
    expect(
      [...bytes.keys()].filter((at) => at + 8 <= bytes.length && holds(named, bytes.subarray(at, at + 8))),
    ).toEqual([]);
  }

  // A newcomer checks the result from the logs alone.
  await onPoll(ann, 'closePoll');
  world.relay.events = world.relay.events.filter((event) => !cast.some((one) => one.event.id === event.id));
  const eli = await world.addPerson('Eli');
  await world.join(eli, world.invite.code);
  await world.pass(MINUTE);
  expect(await pollOf(eli)).toMatchObject({ total: 3, audit, closing: { leftOut: 0, missing: 0 }, own: null });
  expect((await pollOf(eli)).audit.askers.map(({ name }) => name).sort()).toEqual(['Bob', 'Cyd', 'Dee']);
  expect((await pollOf(voters[0])).own).toEqual({ options: [0], state: 'counted' });
  expect(await pollsShownTo(eli)).toEqual(await pollsShownTo(ann));
});

test('a lone ballot waits longer, outlasts its worker and a new group key, and is never copied unless a relay shows it', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  await startPoll(ann, { secret: true });
  await vote(bob, 2);
  await world.pass(4 * MINUTE);
  expect([await stateOf(bob), await ballotEvents(ann)]).toEqual(['waiting', []]);

  bob.kill();
  await ann.actOn(cyd, 'remove', { withMessages: false });
  await world.pass(20 * MINUTE);
  const { tag } = mailboxOf(await replicaOf(ann));
  expect(tag).not.toBe(mailboxOf({ group: world.group, sendingKey: (await replicaOf(cyd)).keyring.all.at(-1) }).tag);
  world.relay.hides = (event) => event.tags[0][1] === tag;
  const back = world.time.now;
  await bob.start();
  await world.pass(25 * MINUTE);
  const tries = await ballotEvents(ann);
  expect(tries[0].at - back).toBeGreaterThan(10 * SECOND);
  expect(tries.length).toBeGreaterThan(1);
  expect(new Set(tries.map(({ event }) => event.pubkey)).size).toBe(tries.length);
  expect([await stateOf(bob), (await storedPoll(bob)).notes.copyAt]).toEqual(['sending', null]);

  world.relay.hides = () => false;
  await world.until(async () => (await pollOf(ann)).total > 0 && (await stateOf(bob)) === 'counted', 60 * MINUTE);
  expect(await tallyOf(ann)).toEqual([0, 0, 1]);
  for (const person of [ann, bob])
    expect((await storedPoll(person)).notes.copyAt - world.time.now).toBeGreaterThan(100 * MINUTE);
});

test('two devices that choose differently while apart cast one ballot, which a recovered device still finds', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const phrase = await savePhrase(bob);
  const phone = await link(bob, await world.addBrowser('Phone'));
  await startPoll(ann, { secret: true });
  for (const device of [bob, phone]) device.goOffline();
  await vote(bob, 0);
  await vote(phone, 1);
  phone.goOnline();
  await world.pass(A_MOMENT);
  bob.goOnline();
  await world.pass(45 * MINUTE);
  expect(await ballotEvents(ann)).toHaveLength(1);
  expect((await pollOf(ann)).audit).toMatchObject({ requests: 1, ballots: 1, spoiled: 0, signedTwice: [] });

  const own = { options: [1], state: 'counted' };
  for (const device of [bob, phone]) expect((await pollOf(device)).own).toEqual(own);
  const recovered = await recover(await world.addBrowser('New laptop'), phrase);
  expect((await pollOf(recovered)).own).toEqual(own);
  await expect(vote(recovered, 2)).rejects.toMatchObject({ code: 'poll-voted' });
});

test('the creator’s other device signs when the first is away, and the voter’s other device casts', async () => {
  const world = new World();
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  await link(ann, await world.addBrowser('Tablet'));
  const phone = await link(bob, await world.addBrowser('Phone'));
  await startPoll(ann, { secret: true });
  ann.kill();
  await vote(bob, 1);
  await world.pass(MINUTE);
  expect(await stateOf(bob)).toBe('unsigned');
  bob.kill();
  await world.until(async () => (await stateOf(phone)) === 'counted', 45 * MINUTE);
  await ann.start();
  await world.pass(MINUTE);
  expect(await tallyOf(ann)).toEqual([0, 1, 0]);
  expect([...(await storedPoll(ann)).poll.answers.values()].flat()).toHaveLength(1);
});

test('a relay that takes nothing old is given the ballot again, with a recent date', async () => {
  const world = new World();
  const [ann] = await world.groupOf('Ann');
  await startPoll(ann, { secret: true });
  await world.pass(15 * MINUTE);
  const isOld = ({ created_at }) => created_at * SECOND < world.time.now - 10 * MINUTE;
  world.relay.refuses = (event) => (isOld(event) ? 'invalid: created_at too early' : undefined);
  await castNow(ann, 0);
  expect((await ballotEvents(ann)).map(({ event }) => isOld(event))).toEqual([true, false]);
  expect(await stateOf(ann)).toBe('counted');
});

test('when the creator is removed, cast ballots stay, an unsigned one says why, and anyone closes', async () => {
  const world = new World();
  const [ann, bob, cyd] = await world.groupOf('Ann', 'Bob', 'Cyd');
  await startPoll(cyd, { secret: true, several: true });
  await castNow(ann, 0, 2);
  cyd.kill();
  await vote(bob, 1);
  await ann.actOn(cyd, 'remove', { withMessages: false });
  await world.pass(MINUTE);
  expect(await stateOf(bob)).toBe('stranded');
  await onPoll(bob, 'closePoll');
  await world.pass(A_MOMENT);
  expect([await tallyOf(ann), await stateOf(ann)]).toEqual([[1, 0, 1], 'counted']);
  expect((await pollOf(ann)).closing).toMatchObject({ by: [{ name: 'Bob' }], leftOut: 0, missing: 0 });
});
