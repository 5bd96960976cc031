import { concatBytes, hexToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { decode, encode } from '../../../core/codec.ts';
import { readContent } from '../../../core/content/kinds.ts';
import { MAX_MESSAGE_BYTES } from '../../../core/limits.ts';
import { actSchema } from '../../../core/roster/acts.ts';
import { readAct } from '../../../core/roster/read-act.ts';
import { hostileCbor } from '../support/mutations.ts';
import { footprint, forAll, verdict } from '../support/property.ts';
import { ACTS, filled, HAVE } from '../support/samples.ts';

const decodeAny = (data: Uint8Array) => decode(v.unknown(), data);
const nested = (opening: string, depth: number) => hexToBytes(`${opening.repeat(depth)}00`);

test('any bytes decode to a value no larger than themselves, or are malformed', async () => {
  const check = (data) => verdict(() => expect(footprint(decodeAny(data))).toBeLessThanOrEqual(data.length));
  expect(await forAll(hostileCbor([HAVE, ...ACTS]), check)).toEqual(['malformed', 'value']);
});

test.each([
  ['4 GiB of bytes', '5affffffff00'],
  ['4 GiB of text', '7affffffff00'],
  ['a list of 2^32 items', '9affffffff00'],
  ['a list of 2^53 items', '9b001fffffffffffff00'],
  ['a list of 2^64 items', '9bffffffffffffffff00'],
  ['a map of 2^32 pairs', 'baffffffff616100'],
  ['huge lists in huge lists', '9affffffff'.repeat(4000)],
  ['a list of no stated length', '9f00ff'],
  ['a number in a longer form than it needs', '1801'],
  ['a number beyond 2^53', '1bffffffffffffffff'],
  ['NaN', 'f97e00'],
  ['infinity', 'f97c00'],
  ['undefined', 'f7'],
  ['a tag', 'c100'],
  ['one key twice', 'a2616100616101'],
  ['a key that is no text', 'a10000'],
  ['a second value', '0000'],
  ['no value', ''],
])('CBOR with %s is refused', (_, hex) => {
  expect(() => decodeAny(hexToBytes(hex))).toThrow('malformed: not CBOR');
});

test.each([
  ['lists', '81'],
  ['maps', 'a16161'],
  ['maps under __proto__', 'a1695f5f70726f746f5f5f'],
])('%s nest 16 deep and no deeper, whatever the size of the stack', (_, opening) => {
  expect(verdict(() => decodeAny(nested(opening, 16)))).toBe('value');
  expect(() => decodeAny(nested(opening, 17))).toThrow('malformed: nested too deeply');
  expect(verdict(() => decodeAny(nested(opening, 100_000)))).toBe('malformed');
});

test('a list of 200,000 items does not overflow the stack', () => {
  expect(decodeAny(concatBytes(hexToBytes('9a00030d40'), filled(0, 200_000)))).toHaveLength(200_000);
});

test('every kind of act is read', () => {
  const kinds = actSchema.options.map(({ entries }) => entries.kind.literal);
  expect(ACTS.map((act) => readAct({ roster: true, body: encode(act) })?.kind)).toEqual(kinds);
});

test('any body is an act of bounded size, or is malformed', async () => {
  const check = (body) =>
    verdict(() => expect(footprint(decode(actSchema, body))).toBeLessThanOrEqual(2 * body.length));
  expect(await forAll(hostileCbor(ACTS), check, 600)).toEqual(['malformed', 'value']);
});

test.each(['rule', 'constructor', '__proto__'])('an act with the unknown field %s is not read', (field) => {
  for (const act of ACTS) {
    expect(() => decode(actSchema, encode({ ...act, [field]: 1 }))).toThrow(`malformed: ${field}`);
  }
});

const MESSAGE = { kind: 'message', text: 'Hello', at: 1_700_000_000_000 };
const NODE = { kind: 'node', node: 'profile', doc: 'a', replaces: null, update: filled(1, 20) };
const CHAT = [
  { ...MESSAGE, replyTo: filled(1, 23), mentions: [[filled(2), 'Ann']] },
  { kind: 'edit', text: 'Hullo' },
  { kind: 'delete' },
  { kind: 'reaction', emoji: '👍', on: true },
  { kind: 'pin', on: true },
  { kind: 'channel', channel: filled(1, 8), name: 'Plans', archived: false },
  { kind: 'name', name: 'Ann', at: 1, since: 1 },
  { kind: 'card', about: 'Alto', picture: filled(1, 20), since: 1 },
];
const contentOf = (fields) => readContent({ roster: false, body: encode(fields) });

test('any body is content that the screen can show, or nothing', async () => {
  const kinds = await forAll(hostileCbor([NODE, ...CHAT]), (body) => {
    const content = readContent({ roster: false, body });
    expect(footprint(content)).toBeLessThanOrEqual(2 * body.length + 1);
    if (content?.kind === 'message') expect(new Date(content.at).getTime()).not.toBeNaN();
    return content !== undefined;
  });
  expect(kinds).toEqual([false, true]);
  expect(CHAT.map((fields) => contentOf(fields)?.kind)).toEqual(CHAT.map(({ kind }) => kind));
});

test('a message is limited in bytes, and its unknown fields are passed over', () => {
  const text = 'é'.repeat(MAX_MESSAGE_BYTES / 2);
  expect(contentOf({ ...MESSAGE, text, later: 1 })).toEqual({ ...MESSAGE, text });
  expect(contentOf({ ...MESSAGE, text: `${text}a` })).toBeUndefined();
});

test('a body is an act or content, as its header says, and never the other', () => {
  expect(readContent({ roster: true, body: encode(MESSAGE) })).toBeUndefined();
  expect(readAct({ roster: false, body: encode({ kind: 'leave' }) })).toBeUndefined();
});
