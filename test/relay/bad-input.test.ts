import { getEventHash } from 'nostr-tools/pure';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type RelayProcess, startRelay } from '../support/relay-process.ts';
import { connect, makeEvent, now, randomHex, relayWith, times } from './client.ts';

let relay: RelayProcess;
beforeAll(async () => {
  relay = await startRelay();
});
afterAll(() => relay.kill());

const good = makeEvent();
const malformed = (what, field) => `invalid: ${what} field ${field} is missing or malformed`;
const BAD_SIGNATURE = 'invalid: the signature does not verify';
const BAD_SUBSCRIPTION_ID = 'invalid: a subscription id is a string of 1 to 64 characters';

test.each([
  ['altered content', { ...good, content: 'other' }, 'invalid: the id is not the hash of the event'],
  ["another event's signature", { ...good, sig: makeEvent().sig }, BAD_SIGNATURE],
  ['a signature out of range', { ...good, sig: 'f'.repeat(128) }, BAD_SIGNATURE],
  ['a forged ephemeral event', { ...makeEvent({ kind: 24817 }), sig: good.sig }, BAD_SIGNATURE],
  ['an upper-case id', { ...good, id: 'A'.repeat(64) }, malformed('event', 'id')],
  ['a short key', { ...good, pubkey: 'ab' }, malformed('event', 'pubkey')],
  ['no signature', { ...good, sig: undefined }, malformed('event', 'sig')],
  ['a fractional time', { ...good, created_at: 1.5 }, malformed('event', 'created_at')],
  ['a negative time', { ...good, created_at: -1 }, malformed('event', 'created_at')],
  ['a kind out of range', { ...good, kind: 65_536 }, malformed('event', 'kind')],
  ['a number in a tag', { ...good, tags: [['y', 1]] }, malformed('event', 'tags.0.1')],
  ['content that is not text', { ...good, content: {} }, malformed('event', 'content')],
  ['a foreign kind', makeEvent({ kind: 1 }), 'blocked: this relay does not take kind 1'],
  ['a foreign ephemeral kind', makeEvent({ kind: 20_001 }), 'blocked: this relay does not take kind 20001'],
  ['a time far ahead', makeEvent({ created_at: now() + 9000 }), expect.stringMatching(/^invalid: created_at .* 900 s/)],
])('an event with %s is refused, and is neither stored nor passed on', async (_name, event, reason) => {
  const client = await connect(relay);
  await client.subscribe('all', { limit: 0 });
  expect(await client.ask('EVENT', event)).toEqual(['OK', event.id, false, reason]);
  expect(await client.query({ ids: [event.id.toLowerCase()] })).toEqual([]);
});

test('a key that is not on the curve fails the signature check', async () => {
  const event = { ...good, pubkey: 'f'.repeat(64) };
  event.id = getEventHash(event);
  expect(await (await connect(relay)).publish(event)).toEqual([false, BAD_SIGNATURE]);
});

test('a forgery does not keep out the real event, nor pass as its repeat', async () => {
  const client = await connect(relay);
  const event = makeEvent();
  const forged = { ...event, sig: good.sig };
  expect(await client.publish(forged)).toEqual([false, BAD_SIGNATURE]);
  expect(await client.publish({ ...event, unsigned: 'extra' })).toEqual([true, '']);
  expect(await client.publish(forged)).toEqual([false, BAD_SIGNATURE]);
  expect(await client.query({ ids: [event.id] })).toEqual([event]);
});

test.each([
  ['no filter', [], 'invalid: a request needs 1 to 10 filters'],
  ['null', [null], 'invalid: a filter must be an object'],
  ['a list', [{}, []], 'invalid: a filter must be an object'],
  ['an id prefix', [{ ids: ['abc'] }], malformed('filter', 'ids.0')],
  ['a bare author', [{ authors: randomHex() }], malformed('filter', 'authors')],
  ['a kind as text', [{ kinds: ['1'] }], malformed('filter', 'kinds.0')],
  ['a negative limit', [{ limit: -1 }], malformed('filter', 'limit')],
  ['a time as text', [{ since: 'today' }], malformed('filter', 'since')],
  ['a huge time', [{ until: 1e300 }], malformed('filter', 'until')],
  ['a number as a tag value', [{ '#y': [1] }], 'invalid: filter field #y must be a list of strings'],
  ['a long tag name', [{ '#yy': ['a'] }], 'unsupported: filter field #yy'],
  ['a search', [{ search: 'a' }], 'unsupported: filter field search'],
  ['an inherited name', [{ constructor: 1 }], 'unsupported: filter field constructor'],
  [
    'five tags',
    [Object.fromEntries(times(5, (index) => [`#${'abcde'[index]}`, ['x']]))],
    'invalid: a filter may name at most 4 tags',
  ],
])('a request with %s is closed', async (_name, filters, reason) => {
  expect(await (await connect(relay)).ask('REQ', 'id', ...filters)).toEqual(['CLOSED', 'id', reason]);
});

test.each([0, 65])('a request with an id of %i characters is closed', async (length) => {
  const id = 'a'.repeat(length);
  expect(await (await connect(relay)).ask('REQ', id, {})).toEqual(['CLOSED', id, BAD_SUBSCRIPTION_ID]);
});

test('a sign-in event is not passed on, even where all kinds are', async () => {
  const client = await connect(await relayWith('--kinds', 'all'));
  await client.subscribe('all', {});
  const event = makeEvent({ kind: 22_242 });
  expect(await client.ask('EVENT', event)).toEqual([
    'OK',
    event.id,
    false,
    expect.stringMatching(/^invalid: .* signing in/),
  ]);
  expect(await client.drain()).toEqual([]);
});

test.each([
  ['nothing', '', 'invalid: the message is not JSON'],
  ['cut-off JSON', '["EVENT",{', 'invalid: the message is not JSON'],
  ['an object', '{}', 'invalid: a message must be an array'],
  ['an unknown verb', '["COUNT","a",{}]', 'unsupported: this relay takes EVENT, REQ and CLOSE'],
  ['deep nesting', `["EVENT",${'['.repeat(1e5)}${']'.repeat(1e5)}]`, 'invalid: EVENT needs an event with an id'],
  ['no event', '["EVENT"]', 'invalid: EVENT needs an event with an id'],
  ['a number as a subscription id', '["REQ",1,{}]', BAD_SUBSCRIPTION_ID],
  ['a number to close', '["CLOSE",1]', BAD_SUBSCRIPTION_ID],
  ['a binary frame', Buffer.from('["REQ","a",{}]'), 'invalid: a message must be a text frame'],
])('a message of %s gets a notice, and the connection goes on', async (_name, message, reason) => {
  const client = await connect(relay);
  client.socket.send(message);
  expect(await client.next()).toEqual(['NOTICE', reason]);
  expect(await client.publish(makeEvent())).toEqual([true, '']);
});

test('text that is not UTF-8 ends that connection alone', async () => {
  const [client, other] = [await connect(relay), await connect(relay)];
  client.socket.send(Buffer.from([0xff, 0xfe]), { binary: false });
  expect(await client.closed).toMatchObject({ code: 1007 });
  expect(await other.publish(makeEvent())).toEqual([true, '']);
});

test('odd text in an event or a subscription id comes back unchanged', async () => {
  const client = await connect(relay);
  const odd = '\0"\\\n\u2028\ud800😀\'); --';
  const event = makeEvent({ content: odd, mailbox: odd });
  expect(await client.publish(event)).toEqual([true, '']);
  expect(await client.subscribe(odd, { '#y': [odd] })).toEqual([event]);
});
