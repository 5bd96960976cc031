import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linesIn } from '../../core/devices/ledger.ts';
import { readPairingCode, writePairingCode } from '../../core/devices/pairing-code.ts';
import { readPhrase, writePhrase } from '../../core/identity/phrase.ts';
import { hostileCbor, hostileText } from './support/mutations.ts';
import { forAll, verdict } from './support/property.ts';
import { filled, GROUP } from './support/samples.ts';

const PHRASE = filled(0).map((_, index) => index * 37 + 5);
const WORDS = writePhrase(PHRASE);
const problemWith = (words) => readPhrase(words.join(' ')).problem;
const inColumns = WORDS.slice(0, 12).map((word, index) => `${index + 1}) ${word}\t${index + 13}) ${WORDS[index + 12]}`);

test.each([
  ['in capitals', WORDS.join(' ').toUpperCase()],
  ['with commas, line ends and odd spaces', `\ufeff ${WORDS.join(',\u00a0\r\n')}. `],
  ['numbered', WORDS.map((word, index) => `${index + 1}. ${word}`).join('\n')],
  ['numbered with no spaces', WORDS.map((word, index) => `${index + 1}${word}`).join('')],
  ['numbered in two columns', inColumns.join('\n')],
  ['as the first four letters of each word', WORDS.map((word) => word.slice(0, 4)).join(' ')],
])('a phrase is read %s', (_, text) => {
  expect(readPhrase(text)).toEqual({ phrase: PHRASE, problem: null });
});

test('a misspelt word is pointed at, with the word that was meant', () => {
  for (const [index, word] of WORDS.entries()) {
    const typed = `${word[0]}q${word.slice(1)}`;
    expect(problemWith(WORDS.with(index, typed))).toEqual({
      kind: 'word',
      position: index + 1,
      typed,
      suggestion: word,
    });
  }
});

test('a slip that makes another real word is pointed at too', () => {
  const words = writePhrase(filled(0x7f));
  expect([words[2], problemWith(words.with(2, 'tank'))]).toMatchObject(['thank', { position: 3, suggestion: 'thank' }]);
});

test('a missing word and swapped words each have their own answer', () => {
  expect(problemWith(WORDS.slice(1))).toEqual({ kind: 'count', count: 23 });
  expect(problemWith([WORDS[1], WORDS[0], ...WORDS.slice(2)])).toEqual({ kind: 'checksum' });
});

test('any text is a phrase or has a problem', async () => {
  const kinds = await forAll(hostileText([WORDS.join(' ')]), (text) => readPhrase(text).problem?.kind ?? 'phrase');
  expect(kinds).toEqual(expect.arrayContaining(['count', 'word']));
});

test('any text is the link code that it was, or is refused as one', async () => {
  const code = writePairingCode({
    secret: filled(1, 16),
    address: GROUP,
    keys: filled(5, 16),
    relays: ['wss://relay.test'],
  });
  const read = (text) => verdict(() => expect(writePairingCode(readPairingCode(text))).toBe(code));
  expect(await forAll(fc.oneof(hostileText([code]), fc.constant(code)), read)).toEqual(['pairing-code', 'value']);
});

test('any payload gives whole lines of a ledger, or none', async () => {
  const counts = await forAll(hostileCbor([[['name', 1, filled(1)]]]), (payload) => {
    const lines = linesIn(payload);
    for (const line of lines) expect(line).toEqual([expect.any(String), expect.any(Number), expect.any(Uint8Array)]);
    return Math.min(1, lines.length);
  });
  expect(counts).toEqual([0, 1]);
});
