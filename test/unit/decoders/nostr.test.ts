import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eventId, eventPublicKey, STORED_KIND, signEvent } from '../../../core/nostr/event.ts';
import { MAX_FRAME_LENGTH, readFrame } from '../../../core/nostr/frames.ts';
import { checkEvent } from '../../../relay/check-event.ts';
import { matches, tagKeysOf } from '../../../relay/filter.ts';
import { LIMITS } from '../../../relay/limits.ts';
import { parseMessage } from '../../../relay/messages.ts';
import { hostileJson } from '../support/mutations.ts';
import { footprint, forAll } from '../support/property.ts';
import { filled, idOf } from '../support/samples.ts';

const limits = Object.fromEntries(Object.entries(LIMITS).map(([name, { initial }]) => [name, initial]));
const fields = { created_at: 1000, kind: STORED_KIND, tags: [['y', 'box']], content: 'AAAA' };
const EVENT = signEvent({ ...fields, pubkey: eventPublicKey(filled(1)) }, filled(1), filled(2));
const DEEP = '['.repeat(30_000) + ']'.repeat(30_000);

describe('from a relay', () => {
  const FRAMES = [
    ['EVENT', 'a', EVENT],
    ['EOSE', 'a'],
    ['CLOSED', 'a', 'error: gone'],
    ['OK', EVENT.id, false, 'blocked: no'],
    ['NOTICE', 'hello'],
    ['AUTH', 'challenge'],
  ];

  test('any text is a frame no larger than itself, or nothing', async () => {
    const verbs = await forAll(hostileJson(FRAMES), (text) => {
      const frame = readFrame(text);
      expect(footprint(frame)).toBeLessThanOrEqual(text.length + 1);
      return frame?.[0];
    });
    expect(verbs).toEqual(['AUTH', 'CLOSED', 'EOSE', 'EVENT', 'NOTICE', 'OK', undefined]);
  });

  test('a long reason is cut, and a longer frame is not read', () => {
    const notice = (length) => readFrame(`["NOTICE","${'x'.repeat(length - 13)}"]`);
    expect(notice(MAX_FRAME_LENGTH)).toEqual(['NOTICE', 'x'.repeat(200)]);
    expect(notice(MAX_FRAME_LENGTH + 1)).toBeUndefined();
  });

  test('deep nesting is refused, or left behind', () => {
    expect(readFrame(`["EVENT","a",${DEEP}]`)).toBeUndefined();
    expect(readFrame(`["EVENT","a",{"x":${DEEP},${JSON.stringify(EVENT).slice(1)}]`)).toEqual(FRAMES[0]);
  });
});

describe('from a client', () => {
  const FILTER = { ids: [EVENT.id], authors: [EVENT.pubkey], kinds: [STORED_KIND], '#y': ['box'], since: 1, limit: 5 };
  const check = (event) => checkEvent(event, new Set([STORED_KIND]), limits);

  test('any text is a message, or gets a short refusal', async () => {
    const texts = hostileJson([
      ['EVENT', EVENT],
      ['REQ', 'a', FILTER, { until: 9 }],
      ['CLOSE', 'a'],
    ]);
    const types = await forAll(texts, (text) => {
      const message = parseMessage(text, limits);
      if (message.reason) expect(message.reason).toMatch(/^(invalid|unsupported): .{1,100}$/s);
      expect(footprint(message)).toBeLessThan(3 * text.length + 120);
      for (const { limit } of message.filters ?? []) expect(limit).toBeLessThanOrEqual(limits.replyEvents);
      return message.type;
    });
    expect(types).toEqual(['bad-event', 'bad-request', 'close', 'event', 'request', 'unreadable']);
  });

  test('deep nesting is refused, or left behind before the event is written out again', () => {
    expect(parseMessage(`["REQ","a",{"ids":${DEEP}}]`, limits).reason).toMatch('field ids.0 is missing or malformed');
    expect(parseMessage(`["REQ","a",{"#y":${DEEP}}]`, limits).reason).toMatch('must be a list of strings');
    const { event } = parseMessage(`["EVENT",{"x":${DEEP},${JSON.stringify(EVENT).slice(1)}]`, limits);
    expect(JSON.parse(check(event).json)).toEqual(EVENT);
  });

  test('no altered event is taken', async () => {
    const results = await forAll(hostileJson([EVENT]), (text) => {
      const { event } = parseMessage(`["EVENT",${text}]`, limits);
      if (!event || text === JSON.stringify(EVENT)) return undefined;
      const result = check(event);
      if (typeof result === 'string') expect(result).toMatch(/^(invalid|blocked): /);
      else expect(result.event).toEqual(EVENT);
      return result;
    });
    expect(results).toContain('invalid: the id is not the hash of the event');
  });

  test.each([
    ['a key of zero', { pubkey: idOf(0) }],
    ['a key beyond the field', { pubkey: idOf(255) }],
    ['a signature of zero', { sig: '0'.repeat(128) }],
    ['a signature beyond the field', { sig: 'f'.repeat(128) }],
  ])('an event with the right id and %s does not verify', (_, change) => {
    const event = { ...EVENT, ...change };
    expect(check({ ...event, id: eventId(event) })).toBe('invalid: the signature does not verify');
  });

  test('a filter matches exactly the events that NIP-01 says', async () => {
    const [small, key] = [fc.nat(2), fc.constantFrom(idOf(1), idOf(2))];
    const value = fc.constantFrom('', 'a', 'a\0', '\ud800', '\ufffd');
    const some = (item) => fc.array(item, { maxLength: 3 });
    const tag = fc.tuple(fc.constantFrom('y', 'Y', 'yy'), some(value)).map((parts) => parts.flat());
    const events = fc.record({ id: key, pubkey: key, kind: small, created_at: small, tags: some(tag) });
    const conditions = { ids: some(key), authors: some(key), kinds: some(small), since: small, until: small };
    const filters = fc
      .tuple(fc.record({ ...conditions, '#y': some(value) }), fc.subarray([...Object.keys(conditions), '#y']))
      .map(([all, names]) => Object.fromEntries(names.slice(-2).map((name) => [name, all[name]])));
    const results = await forAll(fc.tuple(filters, events), ([filter, event]) => {
      const meets = {
        ids: (ids) => ids.includes(event.id),
        authors: (authors) => authors.includes(event.pubkey),
        kinds: (kinds) => kinds.includes(event.kind),
        since: (since) => event.created_at >= since,
        until: (until) => event.created_at <= until,
        '#y': (values) => event.tags.some(([name, first]) => name === 'y' && values.includes(first)),
      };
      const expected = Object.entries(filter).every(([name, condition]) => meets[name](condition));
      const [parsed] = parseMessage(JSON.stringify(['REQ', 'a', filter]), limits).filters;
      expect(matches(parsed, { event, tagKeys: tagKeysOf(event) })).toBe(expected);
      return expected;
    });
    expect(results).toEqual([false, true]);
  });
});
