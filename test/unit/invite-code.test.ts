import { concatBytes } from '@noble/hashes/utils.js';
import { base32crockford } from '@scure/base';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encode, toId } from '../../core/codec.ts';
import { hash } from '../../core/crypto/hash.ts';
import { readInviteCode, writeInviteCode } from '../../core/invite/code.ts';
import { MAX_PASTE_LENGTH, MAX_RELAY_URL_LENGTH, MAX_RELAYS } from '../../core/limits.ts';
import { hostileCbor, hostileText } from './support/mutations.ts';
import { forAll, orFault, verdict } from './support/property.ts';
import { filled, GROUP } from './support/samples.ts';

const INVITE = {
  group: GROUP,
  mark: '5a'.repeat(16),
  secret: filled(0, 24).map((_, index) => index * 11),
  relays: ['wss://relay.test'],
};
const CODE = writeInviteCode(INVITE);
const START = 'coterie:';

const read = (text: string) => orFault(() => readInviteCode(text));
const wrapped = (text: string, width: number, between: string) =>
  text.match(new RegExp(`.{1,${width}}`, 'g')).join(between);

/** A code with a true checksum over any bytes. */
function codeOf(version: number, payload: Uint8Array): string {
  const data = concatBytes(Uint8Array.of(version), payload);
  return `${START}${base32crockford.encode(concatBytes(data, hash('invite-checksum', data).slice(0, 4)))}uu`;
}

test.each([
  ['words around it', `Join us on Coterie: ${CODE} (see you there)`],
  ['words that touch it', `code${CODE}until friday`],
  ['capitals', CODE.toUpperCase()],
  ['Turkish capitals', CODE.toLocaleUpperCase('tr')],
  ['full-width letters', CODE.replace(/./g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0))],
  ['letters for the digits that they look like', CODE.replaceAll('0', 'O').replaceAll('1', 'l')],
  ['a byte-order mark', `\ufeff${CODE}`],
  ['blank lines and spaces after it', `${CODE} \r\n  \r\n\r\n`],
  ['curly quotes and no-break spaces', `It’s\u00a0“${CODE}”\u00a0— enjoy`],
  ['other scripts and emoji around it', `Нипу 彻阐 👩\u200d🔬 Jose\u0301 81 ㎡${CODE}℃`],
  ['colour codes, a NUL and a broken character', `\ufffd\x1b[32m${CODE}\x1b[0m\0`],
  ['a cut-off copy before it', `${CODE.slice(0, 50)}…\n${CODE}`],
  ['a mistyped copy after it', `${CODE}\n${CODE.slice(0, 20)}${CODE.slice(21)}`],
  ['the longest paste around it', CODE.padStart(MAX_PASTE_LENGTH / 2, 'word ').padEnd(MAX_PASTE_LENGTH, ' word')],
])('a code is read with %s', (_, text) => {
  expect(read(text)).toEqual(INVITE);
});

test.each(['\n', '\r\n', '\r', ' \n', '\n> ', '\r\n> > ', '-\n', '\u00ad', '\u200b'])(
  'a code is read when broken by %j at any width up to a line’s',
  (between) => {
    for (let width = 1; width < 80; width++) expect(read(`> ${wrapped(CODE, width, between)}`)).toEqual(INVITE);
  },
);

test('any invite survives any text around it, in mixed case', async () => {
  const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
  const relay = fc.integer({ min: 7, max: MAX_RELAY_URL_LENGTH }).map((length) => 'wss://'.padEnd(length, 'a'));
  const relays = fc.array(relay, { minLength: 1, maxLength: MAX_RELAYS });
  const invites = fc.record({ group: bytes(32).map(toId), mark: bytes(16).map(toId), secret: bytes(24), relays });
  const prose = fc.string({ unit: fc.constantFrom(' ', '\n', 'uu', 'a', '0', '\u0301', '>', 'coterie:', '語') });
  await forAll(
    fc.tuple(invites, prose, prose),
    ([invite, before, after]) => {
      const code = writeInviteCode(invite).replace(/[a-m]/g, (letter) => letter.toUpperCase());
      expect(read(before + code + after)).toEqual(invite);
    },
    100,
  );
});

test('the longest code is read', () => {
  const invite = { ...INVITE, relays: Array(MAX_RELAYS).fill('wss://'.padEnd(MAX_RELAY_URL_LENGTH, 'a')) };
  expect(read(writeInviteCode(invite))).toEqual(invite);
});

test('every prefix is cut off, once it shows that it is a code', () => {
  for (let length = 0; length < CODE.length; length++) {
    const prefix = CODE.slice(0, length);
    const fault = length < START.length ? 'invite-missing' : 'invite-cut-off';
    expect([prefix, read(prefix), read(`Here: ${wrapped(`${prefix} `, 30, '\n> ')}`)]).toEqual([prefix, fault, fault]);
  }
});

test('a code that lost its start is cut off', () => {
  for (let lost = 1; lost < CODE.length - 20; lost++) expect(read(CODE.slice(lost))).toBe('invite-cut-off');
});

test('every change of one letter is mistyped, unless the two look alike', () => {
  const alike = { 0: 'o', 1: 'il' };
  const wrong = [...CODE].flatMap((original, at) =>
    [...'0123456789abcdefghijklmnopqrstuvwxyz'].flatMap((letter) => {
      const harmless = letter === original || alike[original]?.includes(letter);
      const text = CODE.slice(0, at) + letter + CODE.slice(at + 1);
      const result = orFault(() => writeInviteCode(readInviteCode(text)));
      return result === (harmless ? CODE : 'invite-mistyped') ? [] : `${text} ${result}`;
    }),
  );
  expect(wrong).toEqual([]);
});

test('a letter dropped, doubled or swapped with the next is mistyped', () => {
  for (let at = START.length; at < CODE.length - 3; at++) {
    const [before, a, b, after] = [CODE.slice(0, at), CODE[at], CODE[at + 1], CODE.slice(at + 2)];
    for (const middle of [b, a + a + b, ...(a === b ? [] : [b + a])]) {
      expect(read(before + middle + after)).toBe('invite-mistyped');
    }
  }
});

test.each(['', ' \n', 'https://example.test/join', 'Try Coterie: it is good'])('%j holds no code', (text) => {
  expect(read(text)).toBe('invite-missing');
});

test.each(['Join us on Coterie:', 'Coterie: our new chat.'])('%j before a mistyped code does not hide why', (words) => {
  expect(read(`${words} ${CODE.slice(0, 20)}${CODE.slice(21)}`)).toBe('invite-mistyped');
});

test('a code of a later version asks for an update', () => {
  expect(read(codeOf(2, encode({ anything: 'else' })))).toBe('invite-newer');
});

test('any text gives the true invite or says what is wrong', async () => {
  const results = await forAll(hostileText([CODE]), (text) => orFault(() => writeInviteCode(readInviteCode(text))));
  expect(results).toEqual([CODE, 'invite-cut-off', 'invite-missing', 'invite-mistyped']);
});

test('anything under a true checksum is an invite, or is mistyped', async () => {
  const payloads = hostileCbor([[filled(1), filled(2, 16), INVITE.secret, INVITE.relays]]).filter(
    ({ length }) => length < 1000,
  );
  const verdicts = await forAll(payloads, (payload) => verdict(() => readInviteCode(codeOf(1, payload))));
  expect(verdicts).toEqual(['invite-mistyped', 'value']);
});

// Three times the longest paste, so that work which grows with the square of the length times out.
test.each([
  ['spaces after a first letter', 'c', ' ', 'invite-missing'],
  ['starts that never end', '', 'c-o-t-e-r-i-e-', 'invite-missing'],
  ['starts alone', '', START, 'invite-cut-off'],
  ['letters with no end', START, '0', 'invite-cut-off'],
  ['ends alone', '', 'u', 'invite-cut-off'],
  ['accents that normalisation must sort', 'a', '\u0301\u0316', 'invite-missing'],
  ['letters that decompose into such accents', '', '\u0f73', 'invite-missing'],
])('a flood of %s is refused', (_, first, unit, fault) => {
  expect(read(first + unit.repeat((3 * MAX_PASTE_LENGTH) / unit.length))).toBe(fault);
});
