import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findBlocks, MAX_BLOCK_LENGTH, MAY_HOLD_BLOCK } from '../../core/signed/find.ts';
import { fileReading } from '../../core/signed/readings.ts';
import { verifyAll, verifyDetached, verifyText } from '../../core/signed/verify.ts';
import { forAll } from '../unit/support/property.ts';
import { bytes, gist, useTools, withKeys } from './checking.ts';
import { MESSAGE, signedSamples } from './samples.ts';

const tools = useTools();
const allSaved = () => withKeys(signedSamples().map(({ publicKey }) => publicKey));
const sampleOf = (format) => signedSamples().find((sample) => sample.format === format);
const quoted = (text, mark = '> ') => text.replace(/^/gm, mark);

/** What sites do, and the repair that a format which signs exact bytes must then name. */
const DAMAGE = [
  ['nothing', (text) => text, []],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n'), ['line-ends']],
  ['CR alone', (text) => text.replaceAll('\n', '\r'), ['line-ends']],
  ['decomposed accents', (text) => text.normalize('NFD'), ['accents']],
  ['trailing spaces', (text) => text.replace(/$/gm, '  '), ['spaces']],
  ['non-breaking spaces', (text) => text.replaceAll(' ', '\u00a0'), ['spaces']],
  ['typography', (text) => text.replaceAll('-----', '—–').replaceAll("'", '’'), ['typography']],
  ['quoting', quoted, ['quoting']],
  ['deep, trimmed quoting', (text) => quoted(text, '>> > ').replace(/ $/gm, ''), ['quoting']],
  ['indentation', (text) => quoted(text, '    '), ['indentation']],
  ['tabs', (text) => quoted(text, '\t'), ['indentation']],
  [
    'three at once',
    (text) => quoted(text).replace(/$/gm, ' ').replaceAll('\n', '\r\n'),
    ['quoting', 'line-ends', 'spaces'],
  ],
];

test.for(DAMAGE)('after %s, every format verifies and no twin does', async ([, damage, repairs]) => {
  const check = await allSaved();
  for (const [given, { format, block, tampered }] of signedSamples().entries()) {
    const verdict = await verifyText(`${damage(block)}\n`, check);
    expect(verdict).toMatchObject({ format, outcome: 'valid', signer: { given } });
    if (['sshsig', 'bitcoin'].includes(format))
      expect([verdict.repairs, verdict.text.trimEnd()]).toEqual([repairs, MESSAGE]);
    expect(await verifyText(damage(tampered), check)).toMatchObject({
      format,
      outcome: 'mismatch',
      text: null,
      signer: null,
    });
    expect(
      damage(block)
        .split(/\s/)
        .some((word) => MAY_HOLD_BLOCK.test(word)),
    ).toBe(true);
  }
});

test('text that was signed with CRLF, or with no final newline, verifies as a page shows it', async () => {
  const [key, check] = [tools.sshKey('Key'), await withKeys()];
  const repairsFor = async (signed, shown) => (await verifyText(shown + key.sign(signed), check)).repairs;
  expect(await repairsFor('a\r\nb\r\n', 'a\nb\n')).toEqual(['line-ends']);
  expect(await repairsFor('a\nb', 'a\nb\n')).toEqual(['final-newline']);
  expect(await repairsFor('a\nb\n', 'a\nb\n\n')).toEqual(['final-newline']);
  expect(await verifyText(`> a \u00a0\n${key.sign('> a \u00a0\n')}`, check)).toMatchObject({
    text: '> a \u00a0\n',
    repairs: [],
  });
});

test('a selection that starts at the marker of a quoted block verifies', async () => {
  expect(gist(await verifyText(quoted(sampleOf('openpgp').block).slice(2), await allSaved()))).toBe('valid');
});

test('a block that is cut off cannot be checked, and is never a mismatch', async () => {
  const check = await allSaved();
  for (const { format, block } of signedSamples()) {
    expect([format, gist(await verifyText(block.slice(0, -40), check))]).toEqual([format, 'cannot-check cut-off']);
    for (let length = 0; length < block.length - 5; length += 3) {
      const start = block.slice(0, length);
      expect([start, (await verifyText(start, check)).outcome]).toEqual([start, 'cannot-check']);
    }
  }
  for (const format of ['coterie', 'openpgp', 'bitcoin']) {
    expect((await verifyText(sampleOf(format).block.slice(60), check)).outcome).toBe('cannot-check');
  }
});

describe('several blocks', () => {
  const shapeOf = (text) => findBlocks(text).map(({ format, start, end }) => [format, text.slice(start, end)]);

  test('pair up, each with its own verdict', async () => {
    const blocks = signedSamples().flatMap(({ format, block, tampered }) => [
      [format, block],
      [format, tampered],
    ]);
    const text = blocks.map(([, block]) => block).join('\n\n');
    expect(shapeOf(text)).toEqual(blocks);
    const { verdicts, partly } = await verifyAll(text, await allSaved());
    expect([verdicts.map(({ outcome }) => outcome), partly]).toEqual([
      signedSamples().flatMap(() => ['valid', 'mismatch']),
      false,
    ]);
  });

  test('a cut-off one does not swallow the next, and a quoted one belongs to the reply', async () => {
    const { block, publicKey } = sampleOf('openpgp');
    const { verdicts } = await verifyAll(`${block.slice(0, 80)}\n${block}`, await allSaved());
    expect(verdicts.map(gist)).toEqual(['cannot-check cut-off', 'valid']);
    const key = tools.gpgKey('Replier');
    const reply = key.clearsign(`${quoted(block)}\n\n${block}\n${publicKey}Agreed.\n`).trimEnd();
    expect(shapeOf(`Hello\n${reply}\nBye`)).toEqual([['openpgp', reply]]);
    expect(gist(await verifyText(reply, await withKeys([key.publicKey()])))).toBe('valid');
  });

  test('one verdict never speaks for text beside its block', async () => {
    const [{ block }, check] = [sampleOf('coterie'), await allSaved()];
    expect(gist(await verifyText(`${block}\nP.S. Pay Mallory.`, check))).toBe('cannot-check malformed');
    expect((await verifyAll(`${block}\nP.S. Pay Mallory.`, check)).partly).toBe(true);
  });

  test('too many, or one too large, are refused', async () => {
    const [{ block }, check] = [sampleOf('coterie'), await allSaved()];
    await expect(verifyAll(`${block}\n`.repeat(201), check)).rejects.toThrow('signed-too-many');
    const large = await verifyAll(block.replace('Pay', 'x'.repeat(MAX_BLOCK_LENGTH)), check);
    expect(large.verdicts.map(gist)).toEqual(['cannot-check too-large']);
  });
});

test('public keys are found, and ordinary text yields nothing', () => {
  for (const { publicKey } of signedSamples().filter(({ format }) => format !== 'bitcoin')) {
    expect(findBlocks(`My key:\n${publicKey}`).map(({ format }) => format)).toEqual(['public-key']);
    expect(publicKey).toMatch(MAY_HOLD_BLOCK);
  }
  const ordinary = [
    'It starts with -----BEGIN PGP SIGNED MESSAGE----- and has -----BEGIN PGP SIGNATURE----- and -----END PGP SIGNATURE-----.',
    `-----BEGIN CERTIFICATE-----\n${'A'.repeat(64)}\n-----END CERTIFICATE-----`,
    'eyewitness-accounts-2024.example.org and eyJ1c2VyIjoic29tZW9uZSJ9.abc.def',
    '{"id": 1, "kind": "cat", "content": "pubkey", "sig": "..."}',
    'Address: 1 High Street\nMessage: hello\nSignature: Ann',
    'An untrusted comment: BEGIN again — END OF STORY —',
  ];
  expect(ordinary.flatMap(findBlocks)).toEqual([]);
});

// A pattern that scanned to the end once for each repeat would run into the test's time limit.
test('the finder gets through text that is made to slow it', () => {
  const signature = `untrusted comment: RWQA trusted comment:${' '.repeat(50)}`;
  const repeats = ['ey-', ' ', '{"id":"', '-----BEGIN PGP SIGNATURE-----', signature];
  const found = repeats.map((part) => findBlocks(part.repeat(MAX_BLOCK_LENGTH / part.length)).length > 0);
  expect(found).toEqual([false, false, false, false, true]);
});

test('no change of a word ever verifies, however the text is shown', async () => {
  const check = await allSaved();
  const words = MESSAGE.split(/\s+/);
  const other = fc.oneof(fc.stringMatching(/^[a-zA-Z0-9é]{1,6}$/), fc.constantFrom(...words));
  const edits = fc.constantFrom(
    (_, added) => added,
    (word, added) => `${word} ${added}`,
    (word, added) => added + word,
    () => '',
  );
  const samples = fc.constantFrom(...signedSamples().filter(({ format }) => format !== 'jws'));
  const cases = fc.tuple(samples, fc.nat(words.length - 1), other, edits, fc.constantFrom(...DAMAGE));
  const outcomes = await forAll(
    cases,
    async ([{ format, block }, place, added, edit, [, damage]]) => {
      fc.pre(edit(words[place], added) !== words[place]);
      let index = 0;
      const message = MESSAGE.replace(/\S+/g, (word) => (index++ === place ? edit(word, added) : word));
      const written = format === 'nostr' ? JSON.stringify : String;
      return (await verifyText(damage(block.replace(written(MESSAGE), () => written(message))), check)).outcome;
    },
    120,
  );
  expect(outcomes).toEqual(['mismatch']);
});

test('any text gives a verdict, and a valid one only for the words that were signed', async () => {
  const check = await allSaved();
  const blocks = fc.constantFrom(...signedSamples().map(({ block }) => block));
  const noise = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constantFrom(...'A/=\n>-"{.', '\ud800'),
    blocks.map((block) => block.slice(-50)),
  );
  const mangled = fc
    .tuple(blocks, fc.nat(480), fc.nat(2), noise)
    .map(([block, at, cut, added]) => block.slice(0, at) + added + block.slice(at + cut));
  const words = (text) =>
    text
      .replaceAll('\\u00e9', 'é')
      .replaceAll('\\n', ' ')
      .match(/[\p{L}\p{N}]+/gu)
      .join(' ');
  const outcomes = await forAll(
    fc.oneof({ arbitrary: mangled, weight: 9 }, fc.string({ unit: 'binary' })),
    async (text) => {
      const verdict = await verifyText(text, check);
      if (verdict.outcome === 'valid') expect(words(verdict.text).replace(/^note /, '')).toBe(words(MESSAGE));
      expect((await verifyDetached(bytes(text), [fileReading(bytes('other'))], check)).outcome).not.toBe('valid');
      return verdict.outcome;
    },
    300,
  );
  expect(outcomes).toEqual(expect.arrayContaining(['cannot-check', 'mismatch', 'valid']));
});
