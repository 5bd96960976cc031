import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, toId } from '../../core/codec.ts';
import { attachmentSchema } from '../../core/files/attachment.ts';
import { fileId, hashPart, isGenuine, openChunk, sealChunk } from '../../core/files/format.ts';
import { gatherFromLinks } from '../../core/files/from-links.ts';
import { attachmentView } from '../../core/files/messages.ts';
import { safeName } from '../../core/files/names.ts';
import { joinPieces, PIECE_OVERHEAD, readPiece, writePiece } from '../../core/files/pieces.ts';
import { FileChannel, PIECE_BYTES } from '../../core/peers/file-channel.ts';
import { FrameCipher } from '../../core/peers/frames.ts';
import { Time } from '../simulation/time.ts';
import { hostileCbor, hostileText, mutatedValues } from '../unit/support/mutations.ts';
import { forAll, verdict } from '../unit/support/property.ts';

const filled = (length, byte = 0) => new Uint8Array(length).fill(byte);
const [A, B] = [1, 2].map((byte) => toId(filled(32, byte)));

function channel() {
  const time = new Time();
  const seen = { broken: false };
  const clock = { now: () => time.now, after: (ms, task) => time.after(ms, task) };
  const broken = () => {
    seen.broken = true;
    files.close();
  };
  const files = new FileChannel(clock, { send() {}, serve: async () => ({ held: [] }), broken });
  return { files, seen, time };
}

test('any attachment is refused or can be shown', async () => {
  const picture = { width: 3, height: 4, blur: filled(192) };
  const sample = { hash: filled(32), key: filled(32), size: 5, name: 'a.png', type: 'image/png', picture };
  const check = (data) => verdict(() => JSON.stringify(attachmentView(decode(attachmentSchema, data))));
  expect(await forAll(hostileCbor([sample]), check)).toEqual(['malformed', 'value']);
});

test.each([
  ['..\\..\\Windows\\run.bat', 'run.bat'],
  ['photo\u202egpj.exe', 'photogpj.exe'],
  [`invoice.pdf${' '.repeat(200)}.exe`, 'invoice.pdf .exe'],
  ['.bashrc', 'bashrc'],
  ['a.txt:stream', 'a.txt_stream'],
  ['NUL.txt', '_NUL.txt'],
  ['..', 'file'],
  ['דוח שנתי.pdf', 'דוח שנתי.pdf'],
  [`${'a'.repeat(200)}.exe`, `${'a'.repeat(99)}…${'a'.repeat(16)}.exe`],
])('the name %j becomes %j', (given, name) => expect(safeName(given)).toBe(name));

test('any name comes out short, with no folder and nothing unseen', async () => {
  await forAll(hostileText(['../a\u202e.exe', '😀'.repeat(100)]), (given) => {
    expect(safeName(given)).toMatch(/^(?!\.)[^/\\\p{Cc}\p{Cf}\p{Cs}]{1,120}$/u);
  });
});

test('a part passes only whole, in its place, and under its own size', () => {
  const key = filled(32, 7);
  const chunks = [250_000, 1].map((length, index) => sealChunk(key, index + 1, filled(length), filled));
  const list = Uint8Array.from(chunks.flatMap((chunk, index) => [...hashPart(index + 1, chunk)]));
  const file = { hash: hashPart(0, list), key, size: 250_001 };
  expect([list, ...chunks].map((data, part) => isGenuine(file, list, part, data))).toEqual([true, true, true]);
  expect([1, 3].map((part) => isGenuine(file, list, part, chunks[1]))).toEqual([false, false]);
  expect([isGenuine({ ...file, size: 250_002 }, list, 2, chunks[1]), isGenuine(file, undefined, 2, chunks[1])]).toEqual(
    [false, false],
  );
  expect([openChunk(key, 2, chunks[1]), openChunk(key, 1, chunks[1])]).toEqual([filled(1), undefined]);
  expect(fileId(file)).toMatchInlineSnapshot(`"e7e38c47697509851bc7e6d3b9e8a2d96af4cf077b540fb551955737065f44a5"`);
});

test("a relay's pieces are refused, or join to exactly the part's size, or to nothing", async () => {
  const sample = { part: 1, offset: 0, data: filled(32, 1) };
  const check = (data) => {
    const outcome = verdict(() => readPiece(data));
    return outcome === 'value' ? `${joinPieces([readPiece(data)], 1, 32)?.length}` : outcome;
  };
  expect(await forAll(hostileCbor([sample]), check)).toEqual(['32', 'malformed', 'undefined']);
  expect(writePiece({ part: 420, offset: 250_000, data: filled(24_000) }).length).toBeLessThanOrEqual(
    24_000 + PIECE_OVERHEAD,
  );
});

test("any of a peer's frames give an asker the size that it asked for, or no data", async () => {
  const samples = [
    { type: 'file-ask', file: filled(32), part: 1 },
    { type: 'file-piece', data: filled(32) },
    { type: 'file-lack', held: [[0, 3]] },
  ];
  const outcomes = await forAll(fc.array(mutatedValues(samples), { maxLength: 4 }), async (frames) => {
    const [theirs, ours] = [new FrameCipher(A, A, B, filled), new FrameCipher(A, B, A, filled)];
    const { files } = channel();
    const asked = files.ask(A, 1, 32);
    for (const frame of frames) {
      verdict(() => {
        const opened = ours.open(theirs.write(frame));
        if (opened.type.startsWith('file-')) files.take(opened);
      });
    }
    files.close();
    return `${(await asked).data?.length}`;
  });
  expect(outcomes).toEqual(['32', 'undefined']);
});

test('a peer that owns up to its lack a part at a time is soon asked no more', async () => {
  const missing = [[1, 400]];
  const asked = [];
  const ask = async (_, part) => asked.push(part) && { held: missing };
  const gathering = { file: { id: A, size: 100_000_000 }, missing, checkable: missing };
  await gatherFromLinks(gathering, [{ ends: { peer: B }, files: { ask } }], new Set());
  expect(asked).toEqual([1, 2, 3, 4, 5]);
});

const ASK = { type: 'file-ask', file: A, part: 1 };
const piece = (length) => ({ type: 'file-piece', data: filled(length) });

test.each([
  ['answers and asks within the rules', false, [piece(PIECE_BYTES), piece(1), ASK, ASK], 60_000],
  ['asks for three parts at once', true, [ASK, ASK, ASK], 0],
  ['sends what nobody asked for', true, [piece(PIECE_BYTES), piece(1), piece(1)], 0],
  ['drips', true, [piece(1)], 0],
  ['falls silent', true, [piece(PIECE_BYTES)], 30_000],
])('a peer that %s loses its link: %s', async (_, broken, frames, wait) => {
  const { files, seen, time } = channel();
  void files.ask(A, 1, PIECE_BYTES + 1);
  for (const frame of frames) files.take(frame);
  await time.pass(wait);
  expect(seen.broken).toBe(broken);
});
