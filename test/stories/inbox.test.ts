import { expect, test } from 'vitest';
import { inboxOf } from '../../core/inbox/mailboxes.ts';
import { markOf, writeInviteCode } from '../../core/invite/code.ts';
import { backUp, restore } from '../backup/backups.ts';
import { replicaOf } from '../simulation/insider.ts';
import { DAY, HOUR, MINUTE } from '../simulation/world.ts';
import { link, recover, savePhrase } from './devices.ts';
import {
  acceptFirst,
  addressOf,
  codeOf,
  identityOf,
  pairOf,
  progressOf,
  requestsOf,
  sendersOf,
  strangers,
  write,
} from './letters.ts';

const blockedBy = async (person) => (await person.ask('inbox')).blocked.map(({ name }) => name);

test('a request goes from sent to received to accepted, with the two never online together', async () => {
  const [world, ann, bob] = await strangers('Ann', 'Bob');
  const annsRelay = world.addRelay().url;
  await ann.ask('setRelays', { relays: [annsRelay] });
  await bob.restart();
  await bob.ask('setRelays', { relays: [world.relay.url] });
  const code = await codeOf(bob);
  await world.pass(MINUTE);
  const turnOf = async (person) => {
    await person.start();
    await world.pass(MINUTE);
  };
  bob.kill();
  ann.goOffline();
  await write(ann, code);
  await ann.say('are you there?');
  await world.pass(MINUTE);
  expect(await ann.view()).toMatchObject({ name: 'Bob', request: 'sending' });
  ann.goOnline();
  await world.pass(MINUTE);
  expect(await progressOf(ann)).toBe('sent');
  ann.kill();

  await turnOf(bob);
  expect(await requestsOf(bob)).toMatchObject([{ kind: 'pair', from: { name: 'Ann' }, shared: [] }]);
  expect([bob.client.unreadTotal(), bob.client.hasGroups(), (await bob.ask('app')).groups]).toEqual([1, true, []]);
  bob.kill();
  await turnOf(ann);
  expect(await progressOf(ann)).toBe('received');
  ann.kill();
  await turnOf(bob);
  expect([new Set(bob.dialled), bob.linksMade]).toEqual([new Set([world.relay.url]), 0]);

  await acceptFirst(bob);
  expect([await bob.texts(), await requestsOf(bob)]).toEqual([['are you there?'], []]);
  expect(bob.dialled).toContain(annsRelay);
  bob.kill();
  await turnOf(ann);
  expect(await progressOf(ann)).toBe('accepted');
});

test('nothing is contacted before the code is shown or with the inbox off, and an address then suffices', async () => {
  const [world, ann, bob] = await strangers('Ann', 'Bob');
  await bob.ask('readContact', { to: await addressOf(ann) });
  await write(ann, await addressOf(bob));
  await world.pass(HOUR);
  expect([await progressOf(ann), bob.dialled, bob.client.hasGroups()]).toEqual(['unfound', [], false]);
  await codeOf(bob);
  await world.pass(MINUTE);
  expect([await progressOf(ann), await sendersOf(bob)]).toEqual(['received', ['Ann']]);

  const sent = () => world.relay.received.filter(({ from }) => from === bob).length;
  await bob.restart();
  await world.pass(13 * HOUR);
  expect(sent(), 'his record and one receipt').toBe(2);
  await bob.ask('setInbox', { on: false });
  await world.pass(MINUTE);
  expect([...world.relay.sessions].map(({ person }) => person.name)).toEqual(['Ann']);
});

test('a letter and a receipt that the relay lost are sent again, and ever more rarely', async () => {
  const [world, ann, bob] = await strangers('Ann', 'Bob');
  const code = await codeOf(bob);
  await world.pass(MINUTE);
  bob.kill();
  await write(ann, code);
  await world.pass(4 * HOUR);
  const { tag } = inboxOf((await identityOf(bob)).address);
  expect(world.relay.events.filter(({ tags }) => tags[0][1] === tag)).toHaveLength(4);
  ann.kill();
  await bob.start();
  await world.until(async () => (await requestsOf(bob)).length === 1);
  await world.pass(MINUTE);
  world.relay.wipe();
  bob.kill();
  await ann.start();
  await world.pass(MINUTE);
  expect(await progressOf(ann)).toBe('sent');
  ann.kill();
  await world.pass(DAY);
  for (const person of [ann, bob]) await person.start();
  await world.pass(MINUTE);
  expect(await progressOf(ann)).toBe('received');
});

test('a request that ran out says so, and can be sent again', async () => {
  const [world, ann, bob] = await strangers('Ann', 'Bob');
  const code = await codeOf(bob);
  await write(ann, code);
  await ann.say('hello');
  await world.pass(MINUTE);
  for (const person of [ann, bob]) person.kill();
  await world.pass(31 * DAY);
  for (const person of [ann, bob]) await person.start();
  await world.pass(MINUTE);
  expect([await progressOf(ann), await requestsOf(bob)]).toEqual(['ended', []]);
  expect(await write(ann, code)).toBe(world.group);
  await acceptFirst(bob);
  expect(await bob.texts()).toEqual(['hello']);
});

test('answers and blocks are silent, and reach other devices, backups and a recovery', async () => {
  const [world, ann, mal, bob] = await strangers('Ann', 'Mal', 'Bob');
  const code = await codeOf(bob);
  const phone = await link(bob, await world.addBrowser('Phone'));
  const annsPair = await write(ann, code);
  await write(mal, code);
  await world.pass(MINUTE);
  expect((await sendersOf(phone)).sort()).toEqual(['Ann', 'Mal']);
  const fromAnn = (await requestsOf(bob)).find(({ from }) => from.name === 'Ann');
  await bob.ask('declineRequests', { requests: [fromAnn.id] });
  await phone.ask('block', { address: await addressOf(mal), name: 'Mal' });
  await mal.does('deleteGroup');
  await write(mal, code);
  await world.pass(MINUTE);
  expect([(await ann.ask('group', { group: annsPair })).request, await progressOf(mal)]).toEqual(['received', 'sent']);
  await expect(phone.ask('acceptRequest', { request: fromAnn.id })).rejects.toMatchObject({ code: 'request-gone' });
  await expect(write(bob, await addressOf(mal))).rejects.toMatchObject({ code: 'contact-blocked' });

  const restored = await restore(await world.addBrowser('Restored', { online: false }), await backUp(bob));
  const fresh = await recover(await world.addBrowser('New'), await savePhrase(bob));
  await bob.restart();
  await world.pass(MINUTE);
  for (const device of [bob, phone, restored, fresh]) {
    expect([await sendersOf(device), await blockedBy(device)]).toEqual([[], ['Mal']]);
  }
  await fresh.ask('unblock', { address: await addressOf(mal) });
  await world.pass(MINUTE);
  expect(new Set(await sendersOf(fresh))).toEqual(new Set(['Mal']));
});

test('blocking a partner leaves the conversation', async () => {
  const [world, ann, bob] = await pairOf('Ann', 'Bob');
  await bob.ask('block', { address: await addressOf(ann), name: 'Ann' });
  await world.pass(MINUTE);
  expect([await bob.state(), await ann.state(), await bob.texts()]).toEqual(['left', 'closed', ['hello']]);
});

test('a block leaves the conversation though it is made on a device that has deleted it', async () => {
  const [world, ann, bob] = await pairOf('Ann', 'Bob');
  const phone = await link(bob, await world.addBrowser('Phone'));
  await phone.does('deleteGroup');
  await phone.ask('block', { address: await addressOf(ann), name: 'Ann' });
  await world.pass(MINUTE);
  expect([await bob.state(), await ann.state()]).toEqual(['left', 'closed']);
});

test('an invitation to a group serves the address that it was sent to, and no other', async () => {
  const [world, eve] = await strangers('Eve');
  const [ann, bob] = await world.groupOf('Ann', 'Bob');
  const to = await addressOf(bob);
  await expect(ann.does('inviteTo', { to })).rejects.toMatchObject({ code: 'contact-is-member' });
  await world.found(ann, 'Choir');
  await ann.say('we sing at seven');
  await ann.does('inviteTo', { to });
  await ann.does('inviteTo', { to });
  await world.pass(MINUTE);
  expect((await ann.view()).invites).toMatchObject([{ code: null, to: { name: 'Bob', letter: 'received' } }]);
  expect(await requestsOf(bob)).toMatchObject([{ kind: 'group', title: 'Choir', shared: ['Allotment club'] }]);

  const [[id, secret]] = Object.entries((await replicaOf(ann)).state.inviteSecrets);
  const text = writeInviteCode({ group: world.group, mark: markOf(id), secret, relays: [world.relay.url] });
  await eve.ask('join', { text });
  await world.pass(MINUTE);
  expect((await eve.view()).standing).toEqual({ state: 'join-failed', reason: 'invite-for-another' });
  await acceptFirst(bob);
  expect([await bob.texts(), await ann.roles()]).toEqual([['we sing at seven'], { Ann: 'owner', Bob: 'member' }]);
  expect((await ann.view()).invites).toMatchObject([{ status: 'used', to: { letter: 'accepted' } }]);
});
