import { hexToBytes } from '@noble/hashes/utils.js';
import { expect, test } from 'vitest';
import { idBytes } from '../../core/codec.ts';
import { createIdentity } from '../../core/identity/identity.ts';
import { markOf, writeInviteCode } from '../../core/invite/code.ts';
import { inviteKeys } from '../../core/invite/invite-keys.ts';
import { backUp, restore } from '../backup/backups.ts';
import { share, sumAt } from '../files/sharing.ts';
import { Cheat, flawAt } from '../simulation/cheat.ts';
import { readableBy, replicaOf, storedBy } from '../simulation/insider.ts';
import { HOUR, MINUTE, SECOND } from '../simulation/world.ts';
import { THOROUGH } from '../support/thorough.ts';
import { link, recover, savePhrase } from './devices.ts';
import {
  acceptFirst,
  addressee,
  addressOf,
  codeOf,
  identityOf,
  pairOf,
  pairsOf,
  progressOf,
  requestsOf,
  sendersOf,
  strangers,
  write,
} from './letters.ts';

const idsOf = async (person) => (await pairsOf(person)).map(({ id }) => id);

test('neither of a pair has a rank, and either sets the rules', async () => {
  const [world, ann, bob] = await pairOf('Ann', 'Bob');
  await bob.say('hi');
  await world.pass(MINUTE);
  expect(await ann.view()).toMatchObject({ name: 'Bob', partner: { address: await addressOf(bob) }, canInvite: false });
  expect(await bob.view()).toMatchObject({ name: 'Ann', partner: { address: await addressOf(ann) }, request: null });
  for (const [one, other, text] of [
    [ann, bob, 'hi'],
    [bob, ann, 'hello'],
  ]) {
    const attempts = [
      () => one.invite(),
      () => one.actOn(other, 'remove', { withMessages: true }),
      () => one.on(text, 'deleteMessage'),
      () => one.does('closeGroup'),
    ];
    for (const attempt of attempts) await expect(attempt()).rejects.toMatchObject({ code: 'not-allowed' });
  }

  const { url } = world.addRelay();
  await bob.does('setLifetime', { seconds: 86_400 });
  await bob.does('setGroupRelays', { relays: [url] });
  await world.pass(MINUTE);
  expect(await ann.view()).toMatchObject({ lifetime: 86_400, relays: [{ url }] });
  await ann.does('setLifetime', { seconds: null });
  await world.pass(MINUTE);
  expect((await bob.view()).lifetime).toBe(null);
});

test('a dishonest founder can bring in nobody, and neither expel nor erase the partner', async () => {
  const [world, mal, bob] = await strangers('Mal', 'Bob');
  await write(mal, await codeOf(bob));
  const [early, before] = [await Cheat.of(mal), await replicaOf(mal)];
  const [[id, secret]] = Object.entries(before.state.inviteSecrets);
  const code = writeInviteCode({ group: world.group, mark: markOf(id), secret, relays: [world.relay.url] });
  await acceptFirst(bob);
  await bob.say('mine');
  await world.pass(MINUTE);
  mal.kill();

  const seat = idBytes((await replicaOf(bob)).seat.id);
  const eve = createIdentity(world.dice.bytes);
  const { proofKey, sealingKey } = inviteKeys(world.dice.bytes(24));
  const invite = {
    kind: 'invite',
    proofKey: idBytes(proofKey),
    sealingKey,
    uses: null,
    expires: null,
    title: '',
    handOvers: [],
  };
  const acts = [
    invite,
    { ...invite, to: addressee(eve) },
    { kind: 'remove', seat, cuts: [], withMessages: true },
    { kind: 'role', seat, role: 'admin' },
    { kind: 'erase', channel: null, message: hexToBytes((await bob.message('mine')).key) },
    { kind: 'end' },
  ];
  const cheat = await Cheat.of(mal);
  const { heads } = cheat;
  const entries = acts.map((act) => cheat.act(act, { heads }));
  for (const entry of entries) expect(await flawAt(bob, entry)).toBe('not-for-a-pair');
  const join = (await Cheat.of(mal)).newPerson('Eve', { id, code }, undefined, eve);
  expect(await flawAt(bob, join)).toBe('not-invited');

  // In a group, a closing dated back to before a join would leave that member waiting for approval.
  const closing = [early.newDevice(), early.act({ kind: 'close', invite: idBytes(id), reason: 'revoked' })];
  cheat.publish(...entries, join, ...closing);
  await world.pass(MINUTE);
  const { graph, roster } = await replicaOf(bob);
  expect(roster.standing.has(graph.get(closing[1].id))).toBe(true);
  expect(await bob.roles()).toEqual({ Mal: 'member', Bob: 'member' });
  await bob.say('still here');
  expect(await bob.texts()).toEqual(['mine', 'still here']);
});

test('when one leaves it ends for both, and writing again is a new request', async () => {
  const [world, ann, bob] = await pairOf('Ann', 'Bob');
  const first = world.group;
  bob.goOffline();
  await ann.does('leave');
  await write(ann, await addressOf(bob));
  await world.pass(MINUTE);
  bob.goOnline();
  await world.pass(MINUTE);
  expect((await bob.ask('group', { group: first })).standing.state).toBe('closed');
  expect(await sendersOf(bob)).toEqual(['Ann']);
  await acceptFirst(bob);
  expect(world.group).not.toBe(first);
  expect([await bob.state(), await bob.texts(), await progressOf(ann)]).toEqual(['member', [], 'accepted']);
});

test('two who write at the same moment end up in one conversation, though a worker ends on the way', async () => {
  const [world, ann, bob] = await strangers('Ann', 'Bob');
  const codes = [await codeOf(bob), await codeOf(ann)];
  const begun = [];
  for (const [index, person] of [ann, bob].entries()) {
    begun.push(await write(person, codes[index]));
    await person.say(`from ${person.name}`);
  }
  const loser = begun[0] < begun[1] ? bob : ann;
  world.group = begun.toSorted()[0];
  let ends = 0;
  await world.until(async () => {
    loser.crashIn = 2;
    await world.pass(2 * SECOND);
    loser.crashIn = undefined;
    if (!loser.running && ++ends) await loser.start();
    return (await idsOf(loser)).join() === world.group;
  }, HOUR);
  expect(ends).toBeGreaterThan(3);
  await world.pass(MINUTE);
  for (const person of [ann, bob]) {
    expect(await idsOf(person)).toEqual([world.group]);
    expect((await person.texts()).sort()).toEqual(['from Ann', 'from Bob']);
    expect(await requestsOf(person)).toEqual([]);
  }
});

test.each(THOROUGH ? ['founder', 'partner'] : ['partner'])(
  'a %s who deleted the conversation and starts again returns to it',
  async (who) => {
    const [world, ann, bob] = await pairOf('Ann', 'Bob');
    const [one, other] = who === 'founder' ? [ann, bob] : [bob, ann];
    const first = world.group;
    await one.does('deleteGroup');
    expect(await write(one, await addressOf(other))).not.toBe(first);
    await one.say('me again');
    await world.pass(2 * MINUTE);
    world.group = first;
    for (const person of [one, other]) {
      expect(await idsOf(person)).toEqual([first]);
      expect(await person.texts()).toEqual(['hello', 'me again']);
      expect(await requestsOf(person)).toEqual([]);
    }
  },
);

test('a merge keeps edits, quotes and each expiry, brings back nothing deleted, and loses no file or channel', async () => {
  const [world, ann, bob] = await pairOf('Ann', 'Bob');
  const first = world.group;
  await bob.does('deleteGroup');
  bob.goOffline();
  const second = await write(bob, await addressOf(ann));
  await bob.say('lsating');
  await bob.on('lsating', 'editMessage', { text: 'lasting' });
  await bob.say('regretted');
  await bob.on('regretted', 'deleteMessage');
  await bob.does('setLifetime', { seconds: 3600 });
  await bob.say('fleeting', { replyTo: (await bob.message('lasting')).key });
  const { expiresAt } = await bob.message('fleeting');
  await bob.does('setLifetime', { seconds: 86_400 });
  const file = await share(bob, 'notes.txt', 100);
  const channel = '1'.repeat(16);
  await bob.does('saveChannel', { channel, name: 'plans', archived: false });
  await bob.say('aside', { channel });
  await bob.does('saveDraft', { text: 'half a thought' });
  await world.pass(30 * MINUTE);
  bob.goOnline();
  await world.pass(2 * MINUTE);

  expect([await bob.state(), await sumAt(bob, file), await bob.texts(channel)]).toEqual([
    'closed',
    file.sum,
    ['aside'],
  ]);
  world.group = first;
  expect(await ann.texts()).toEqual(['hello', 'lasting', 'fleeting', 'notes.txt']);
  expect((await ann.message('lasting')).expiresAt).toBe(null);
  expect(await ann.message('fleeting')).toMatchObject({ expiresAt, quote: { said: { text: 'lasting' } } });
  expect(await bob.view()).toMatchObject({ draft: 'half a thought', lifetime: 86_400 });
  await world.pass(30 * MINUTE);
  expect((await idsOf(bob)).sort()).toEqual([first, second].sort());
  for (const person of [ann, bob]) expect((await storedBy(person)).match(/fleeting|regretted/g)).toBe(null);
});

test.runIf(THOROUGH)('someone who declined and then writes gets the conversation that they were offered', async () => {
  const [world, ann, bob] = await strangers('Ann', 'Bob');
  await write(ann, await codeOf(bob));
  await ann.say('hello');
  await world.pass(MINUTE);
  await bob.ask('declineRequests', { requests: [(await requestsOf(bob))[0].id] });
  await write(bob, await addressOf(ann));
  await bob.say('sorry');
  await world.pass(2 * MINUTE);
  [world.group] = await idsOf(ann);
  expect([await idsOf(ann), await idsOf(bob)]).toEqual([[world.group], [world.group]]);
  expect((await bob.texts()).sort()).toEqual(['hello', 'sorry']);
});

test('a pair follows linking, a backup and a recovery, which shuts the thief out', async () => {
  const [world, ann, bob] = await pairOf('Ann', 'Bob');
  const phone = await link(bob, await world.addBrowser('Phone'));
  await phone.say('linked');
  const restored = await restore(await world.addBrowser('Restored'), await backUp(ann));
  await world.pass(MINUTE);
  await restored.say('restored');
  const fresh = await recover(await world.addBrowser('New'), await savePhrase(bob));
  await fresh.say('recovered');
  await world.pass(MINUTE);
  await ann.say('welcome back');
  await world.pass(MINUTE);
  for (const person of [ann, restored, fresh]) {
    expect(await person.texts()).toEqual(['hello', 'linked', 'restored', 'recovered', 'welcome back']);
  }
  expect([(await fresh.view()).name, await bob.state(), await phone.state()]).toEqual(['Ann', 'replaced', 'replaced']);
  expect([...(await readableBy(bob))].sort()).toEqual(['hello', 'linked', 'restored']);
  expect((await identityOf(fresh)).record.generation).toBe(1);
});
