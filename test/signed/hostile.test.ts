import { expect, test } from 'vitest';
import { findBlocks } from '../../core/signed/find.ts';
import { STRETCH } from '../../core/signed/markers.ts';
import { MOST_READINGS, readingsOf } from '../../core/signed/readings.ts';
import { signText } from '../../core/signed/sign.ts';
import { signedPart } from '../../core/signed/signed-part.ts';
import { gistOf, keyIn, useTools } from './checking.ts';
import { bitcoinBlock, bitcoinKey, nostrNote } from './tools.ts';

const tools = useTools();
const wallet = bitcoinKey();

function tintOf(block: string): string {
  const [found] = findBlocks(block);
  const text = block.slice(found.start, found.end);
  return text.slice(...signedPart(text, found)).trim();
}

test('the signed part leaves out comments and labels that anyone can add', async () => {
  const key = tools.minisignKey();
  const comment = ['-c', 'Get it from evil.example, the old mirror is untrusted'];
  const labelled = (between: string) =>
    `Address: ${wallet.legacy}\n${between}Message: Release\nSignature: ${wallet.sign('Release')}`;
  for (const block of [
    `Release\n${key.sign('Release\n', ...comment)}`,
    labelled('Comment: Pay Mallory\n'),
    `Message: Release\nAddress: ${wallet.legacy}\nComment: Pay Mallory\nSignature: ${wallet.sign('Release')}`,
  ]) {
    expect([await gistOf(block, [key.publicKey]), tintOf(block)]).toEqual(['valid', 'Release']);
  }
});

test('the signed part of an OpenPGP block starts below its headers, with or without the empty line', () => {
  const block = tools.gpgKey('Ada').clearsign('One\n\nTwo\n');
  expect(tintOf(block)).toBe('One\n\nTwo');
  expect(tintOf(block.replace('\n\n', '\n'))).toBe('One\n\nTwo');
  expect(tintOf(block.replace('SIGNATURE-----\n', '$&Comment: Pay Mallory\n'))).toBe('One\n\nTwo');
  expect(tintOf(block.replace('\n\n', '\nComment: Pay Mallory\n\n'))).toBe('');
  expect(tintOf(block.slice(0, -40))).toBe('');
});

test('a margin is removed only if every line has all of it', async () => {
  const script = 'if asked:\n  warn()\nerase()\n';
  const block = `-----BEGIN SSH SIGNED MESSAGE-----\n${script}${tools.sshKey('Key').sign(script).trimEnd()}`;
  for (const [margin, less] of [
    ['  ', ''],
    ['>   ', '> '],
    ['> ', ''],
    ['> ', '  > '],
  ]) {
    const shown = block.replace(/^/gm, margin);
    expect(await gistOf(shown)).toBe('valid');
    expect(await gistOf(shown.replace(`${margin}if`, `${less}if`))).toBe('mismatch');
  }
  const labelled = `Message: a\n> b\n> Address: ${wallet.legacy}\n> Signature: ${wallet.sign('a\nb')}`;
  expect(await gistOf(labelled)).toBe('valid');
  expect(await gistOf(JSON.stringify(nostrNote('Hello').event, null, 2).replace(/^/gm, '> '))).toBe('valid');
});

test('a text that invites every repair gets a fixed number, and other tasks run between them', async () => {
  const text = '\n> a\u00a0b \r\n> ’ – é e\u0301 \n\n\n';
  expect(readingsOf(text, '> ')).toHaveLength(MOST_READINGS);
  let turns = 0;
  const timer = setInterval(() => turns++);
  expect(await gistOf(bitcoinBlock(text, wallet.legacy, wallet.sign('Other')))).toBe('mismatch');
  clearInterval(timer);
  expect(turns).toBeGreaterThan(1);
});

test('a long run of combining marks is neither signed nor checked', async () => {
  const key = await keyIn(tools.pemKey('ed25519').secret);
  const sign = (text: string) => signText('coterie', text, key, { now: Date.now() });
  const block = await sign(`x${'\u0301'.repeat(100)} here`);
  expect(await gistOf(block)).toBe('valid');
  for (const run of ['\u0301'.repeat(101), '\u0301\u00ad\u0323\u200b'.repeat(100)]) {
    await expect(sign(`x${run}`)).rejects.toThrow('sign-text-too-long');
    expect(await gistOf(block.replace('here', `x${run}`))).toBe('cannot-check piled-accents');
    expect(readingsOf(`e${run}`).flatMap(({ repairs }) => repairs)).not.toContain('accents');
  }
});

test('no number of stray markers or false tokens hides the blocks after them', () => {
  const stray = '-----END SIGNATURE-----\n-----BEGIN SIGNATURE-----.\neyAAAAAAAAAAAAAAA.b.c\n'.repeat(3100);
  const token = `${Buffer.from('{"alg":"HS256"}').toString('base64url')}.e30.abc`;
  const text = `${stray}${'words '.repeat(99)}\n${bitcoinBlock('Hi', wallet.legacy, wallet.sign('Hi'))}\n${token}`;
  expect(findBlocks(text).map(({ format }) => format)).toEqual(['bitcoin', 'jws']);
});

test('a block is found wherever the search pauses in it', () => {
  const block = bitcoinBlock('Hi', wallet.legacy, wallet.sign('Hi'));
  for (let start = STRETCH - block.length; start <= STRETCH; start++) {
    expect(findBlocks('\n'.repeat(start) + block)).toEqual([{ format: 'bitcoin', start, end: start + block.length }]);
  }
});
