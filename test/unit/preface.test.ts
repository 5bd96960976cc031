import { bytesToHex } from '@noble/hashes/utils.js';
import emojiTable from 'emojibase-data/en/compact.json';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newLocalState, upgradeState } from '../../core/group/local-state.ts';
import { EMOJI } from '../../core/limits.ts';
import { hashBody, isBodyHash, prefaceOf } from '../../core/log/entry.ts';
import { readPreface, writePreface } from '../../core/log/preface.ts';
import { forAll } from './support/property.ts';
import { filled, GROUP } from './support/samples.ts';

const hex = (bytes) => fc.uint8Array({ minLength: bytes, maxLength: bytes }).map(bytesToHex);

test('the format of a preface is unchanged', () => {
  const full = { channel: '01'.repeat(8), expires: 0x018b_cfe5_6800, about: '02'.repeat(23) };
  expect(bytesToHex(writePreface(full))).toBe(`17${'01'.repeat(8)}018bcfe56800${'02'.repeat(23)}`);
  expect(bytesToHex(writePreface({ channel: '', expires: null, about: null }))).toBe('10');
});

test('a preface reads back as it was written', async () => {
  const preface = fc.record({
    channel: fc.oneof(fc.constant(''), hex(8)),
    expires: fc.option(fc.nat(2 ** 31 - 1).map((seconds) => seconds * 1000)),
    about: fc.option(hex(23)),
  });
  await forAll(preface, (written) => expect(readPreface(writePreface(written))).toEqual({ ...written }));
});

test('any body, and what stands in for it once it is erased, have the same preface', async () => {
  const bodies = fc.tuple(fc.integer({ min: 0x0e, max: 0x19 }), fc.uint8Array({ maxLength: 60, size: 'max' }));
  const prefaced = await forAll(bodies, ([first, rest]) => {
    const body = Uint8Array.of(first, ...rest);
    const erased = hashBody(body);
    expect(isBodyHash(erased)).toBe(true);
    expect(prefaceOf({ body: null, erased })).toEqual(prefaceOf({ body }));
    return erased.length > 32;
  });
  expect(new Set(prefaced)).toEqual(new Set([true, false]));
  expect([31, 34].map((length) => isBodyHash(filled(0x10, length)))).toEqual([false, false]);
});

test('every emoji is a reaction, and no word or number is', () => {
  const all = emojiTable.flatMap(({ unicode, skins = [] }) => [unicode, ...skins.map((skin) => skin.unicode)]);
  expect(all.filter((emoji) => !EMOJI.test(emoji))).toEqual([]);
  expect(['', 'ok', '12', '👍 ', '\u202e👍', '👍'.repeat(17)].filter((text) => EMOJI.test(text))).toEqual([]);
});

test('a group from before there were channels keeps what was unread', () => {
  const { reading, alerts, lastChannel, latest, clockOffset, ...earlier } = newLocalState(GROUP, filled(1), 5);
  expect(upgradeState({ ...earlier, readAt: 7, unread: ['key'] })).toEqual({
    ...newLocalState(GROUP, filled(1), 5),
    reading: { '': { readAt: 7, readElsewhere: null, unread: ['key'], mentions: [] } },
  });
});
