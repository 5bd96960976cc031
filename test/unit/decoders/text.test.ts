import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { isDataOnly } from '../../../background/peer-description.ts';
import { parseRequest } from '../../../core/api/requests.ts';
import { MAX_PASTE_LENGTH } from '../../../core/limits.ts';
import { normalizeRelayUrl } from '../../../core/nostr/relay-url.ts';
import { normalizeIceServer } from '../../../core/peers/ice-server.ts';
import { relaysField } from '../../../core/roster/acts.ts';
import { hostileText, mutatedValues } from '../support/mutations.ts';
import { footprint, forAll, orFault, verdict } from '../support/property.ts';
import { GROUP } from '../support/samples.ts';

/** Long runs that match until their last character, on which a careless pattern backtracks. */
const NEAR_MISSES = ['a', 'a.', '1', ':', '/', '[', '[:', ' '].map((unit) => `a${unit.repeat(100_000)}#`);

describe('a relay’s address', () => {
  const SPELLINGS = [
    [' Relay.Example ', 'wss://relay.example'],
    ['HTTPS://relay.example:443/', 'wss://relay.example'],
    ['http://localhost:7000', 'ws://localhost:7000'],
    ['ws://[::1]:7000/Path?a=b', 'ws://[::1]:7000/Path?a=b'],
    ['bücher.example', 'wss://xn--bcher-kva.example'],
  ];

  test.each(SPELLINGS)('%j is %s', (typed, url) => {
    expect(normalizeRelayUrl(typed)).toBe(url);
  });

  test('is refused, or has one spelling that a roster can hold', async () => {
    const verdicts = await forAll(hostileText(SPELLINGS.flat()), (typed) => {
      const url = orFault(() => normalizeRelayUrl(typed));
      if (url === 'relay-address') return url;
      expect([normalizeRelayUrl(url), v.is(relaysField, [url])]).toEqual([url, true]);
      return 'value';
    });
    expect(verdicts).toEqual(['relay-address', 'value']);
  });

  test('is refused with another scheme, a password or a fragment, or when long', () => {
    for (const typed of ['', 'ftp://a.example', 'wss://me:secret@a.example', 'wss://a.example/#x', ...NEAR_MISSES]) {
      expect(orFault(() => normalizeRelayUrl(typed))).toBe('relay-address');
    }
  });
});

describe('a STUN or TURN server', () => {
  const URLS = ['Stun.Example:3478', 'stuns://[::1]', 'turn:turn.example:80?transport=tcp', 'turns:turn.example'];

  test('is refused, or has one spelling, with a password only for TURN', async () => {
    const word = fc.constantFrom('', 'word');
    const verdicts = await forAll(fc.record({ url: hostileText(URLS), username: word, credential: word }), (typed) => {
      const server = orFault(() => normalizeIceServer(typed));
      if (typeof server === 'string') return server;
      expect(normalizeIceServer(server)).toEqual(server);
      expect(server.url).toMatch(/^(stun|turn)s?:[!-~]+$/);
      expect(server.username + server.credential).toBe(server.url.startsWith('turn') ? 'wordword' : '');
      return 'value';
    });
    expect(verdicts).toEqual(['ice-address', 'ice-password-needed', 'value']);
  });

  test('is refused with an impossible port or transport, or when long', () => {
    for (const url of ['', 'a:0', 'a:65536', 'stun:a?transport=udp', 'turn:a?transport=sctp', ...NEAR_MISSES]) {
      expect(orFault(() => normalizeIceServer({ url, username: 'a', credential: 'b' }))).toBe('ice-address');
    }
  });
});

describe('a peer’s description', () => {
  const DATA = 'v=0\r\ns=-\r\nm=application 9 UDP/DTLS/SCTP webrtc-datachannel\r\na=mid:0\r\n';

  test('is taken only if the most forgiving reader would find one section, for data', async () => {
    const taken = await forAll(hostileText([DATA, `${DATA}m=audio 9 UDP/TLS/RTP/SAVPF 0\r\n`]), (sdp) => {
      if (!isDataOnly(sdp)) return false;
      const sections = sdp.split(/[^ -~]/).filter((line) => /^\s*m\s*=/i.test(line));
      expect(sections).toEqual([expect.stringMatching(/^m=application \d+ \S+SCTP webrtc-datachannel$/)]);
      return true;
    });
    expect(taken).toEqual([false, true]);
  });

  test('is refused after a long near miss', () => {
    for (const miss of NEAR_MISSES) {
      expect(isDataOnly(`${DATA}a=${miss}\0`)).toBe(false);
      expect(isDataOnly(`m=application ${miss.slice(1)}`)).toBe(false);
    }
  });
});

describe('a request', () => {
  const REQUESTS = [
    { name: 'app', params: {} },
    { name: 'createGroup', params: { name: 'Club', token: 'a' } },
    { name: 'messages', params: { group: GROUP, before: 'a', limit: 50 } },
    { name: 'invite', params: { group: GROUP, uses: null, hours: 1, needsApproval: false, reuse: true } },
    { name: 'setGroupRelays', params: { group: GROUP, relays: ['a.example'] } },
    { name: 'setIceServers', params: { servers: [{ url: 'a.example', username: '', credential: '' }] } },
  ];

  test('is bad, or is no larger than the message and parses to itself', async () => {
    const messages = fc.oneof(fc.anything({ withBigInt: true, withNullPrototype: true, withMap: true }), {
      weight: 4,
      arbitrary: mutatedValues(REQUESTS),
    });
    const verdicts = await forAll(messages, (message) => {
      const request = orFault(() => parseRequest(message));
      if (typeof request === 'string') return request;
      expect(footprint(request)).toBeLessThanOrEqual(footprint(message) + 32);
      expect(parseRequest(request)).toEqual(request);
      return 'value';
    });
    expect(verdicts).toEqual(['bad-request', 'value']);
  });

  test.each(['constructor', '__proto__', 'toString'])('named %s is unknown', (name) => {
    expect(() => parseRequest({ name, params: {} })).toThrow('bad-request: unknown request');
  });

  test.each([
    ['join', 'text', MAX_PASTE_LENGTH],
    ['readInvite', 'text', MAX_PASTE_LENGTH],
    ['checkRelay', 'url', 1000],
  ])('to %s limits its %s before any parser sees it', (name, field, most) => {
    const ask = (length) => () => parseRequest({ name, params: { [field]: 'a'.repeat(length) } });
    expect(verdict(ask(most))).toBe('value');
    expect(ask(most + 1)).toThrow('bad-request: Invalid length');
  });
});
