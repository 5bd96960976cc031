import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as openpgp from 'openpgp';
import { expect, test, vi } from 'vitest';
import { detachedVerdict, detail, gist, gistOf, useTools, verdictOn } from './checking.ts';

const tools = useTools();
const TEXT = 'Pay 100 coins.\n- a list item\n-----not a marker-----\nFrom here on\n';
const tampered = (block) => block.replace('100', '900');
const at = (day) => ['--faked-system-time', `${day}T120000!`];

test('a cleartext signature verifies, and the library is asked only when a saved key is named', async () => {
  const [alice, other] = [tools.gpgKey('Alice'), tools.gpgKey('Other')];
  const block = alice.clearsign(TEXT);
  expect(block).toContain('\n- - a list item\n');
  const verdict = await verdictOn(block, [other.publicKey(), alice.publicKey()]);
  expect(verdict).toMatchObject({ outcome: 'valid', text: TEXT.trimEnd(), caveats: [], repairs: [] });
  expect(verdict.signer).toEqual({ fingerprint: alice.fingerprint, given: 1, importable: null });
  expect(Math.abs(verdict.signedAt - Date.now())).toBeLessThan(120_000);
  expect(await gistOf(tampered(block), [alice.publicKey()])).toBe('mismatch');

  const openPgp = vi.fn();
  const unknown = await verdictOn(block, [other.publicKey()], { openPgp });
  expect(unknown).toMatchObject({ outcome: 'key-needed', text: null, signer: { fingerprint: alice.fingerprint } });
  expect(openPgp).not.toHaveBeenCalled();
});

test.for([
  ['nistp384', 'valid'],
  ['brainpoolP256r1', 'valid'],
  ['rsa1024', 'valid weak-key'],
  ['dsa1024', 'valid weak-key'],
])('a key of kind %s gives "%s"', async ([algorithm, expected]) => {
  const key = tools.gpgKey(algorithm, { algorithm });
  const block = key.clearsign(TEXT, '--digest-algo', 'SHA512');
  expect(await gistOf(block, [key.publicKey()])).toBe(expected);
  expect(await gistOf(tampered(block), [key.publicKey()])).toBe('mismatch');
});

test('a version 6 key verifies', async () => {
  const { privateKey, publicKey } = await openpgp.generateKey({
    userIDs: { name: 'Six' },
    type: 'curve25519',
    config: { v6Keys: true },
    format: 'object',
  });
  const block = await openpgp.sign({
    message: await openpgp.createCleartextMessage({ text: TEXT }),
    signingKeys: privateKey,
  });
  expect(await gistOf(block, [publicKey.armor()])).toBe('valid');
  expect(await gistOf(tampered(block), [publicKey.armor()])).toBe('mismatch');
});

test('a subkey signs for its key until it is revoked, and for no key that merely lists it', async () => {
  const key = tools.gpgKey('Holder', { usage: 'cert' });
  tools.gpg(['--quick-add-key', key.fingerprint, 'ed25519', 'sign']);
  const block = key.clearsign(TEXT);
  const verdict = await verdictOn(block, [key.publicKey()]);
  expect([gist(verdict), verdict.signer.fingerprint]).toEqual(['valid', key.fingerprint]);
  expect(String(tools.gpg(['--with-colons', '-k', key.fingerprint])).split('sub:')[1]).toContain(
    detail(verdict, 'subkey').value,
  );

  const thief = await openpgp.readKey({ armoredKey: tools.gpgKey('Thief').publicKey() });
  thief.subkeys.push(...(await openpgp.readKey({ armoredKey: key.publicKey() })).subkeys);
  expect(await gistOf(block, [thief.armor()])).toBe('cannot-check unusable-key');
  expect((await verdictOn(block, [thief.armor(), key.publicKey()])).signer.given).toBe(1);

  tools.gpg(['--command-fd', '0', '--edit-key', key.fingerprint], 'key 1\nrevkey\ny\n1\n\ny\nsave\n');
  expect(await gistOf(block, [key.publicKey()])).toBe('valid key-revoked');
});

test('a revoked key is named, and still tells a changed text', async () => {
  const key = tools.gpgKey('Revoked');
  const block = key.clearsign(TEXT);
  const certificate = readFileSync(join(tools.folder, 'openpgp-revocs.d', `${key.fingerprint}.rev`), 'utf8');
  tools.gpg(['--import'], certificate.replace(':-----BEGIN', '-----BEGIN'));
  expect(await gistOf(block, [key.publicKey()])).toBe('valid key-revoked');
  expect(await gistOf(tampered(block), [key.publicKey()])).toBe('mismatch');
});

test('expiry is told apart: of the key since, of the key before, and of the signature', async () => {
  const key = tools.gpgKey('Old', { expiry: '1y', flags: at('20150101') });
  const [early, firstCopy] = [key.clearsign(TEXT, ...at('20150601')), key.publicKey()];
  expect(await gistOf(early, [firstCopy])).toBe('valid key-expired-since');

  tools.gpg([...at('20151201'), '--quick-set-expire', key.fingerprint, 'never']);
  expect(await gistOf(early, [key.publicKey()])).toBe('valid');
  expect(await gistOf(key.clearsign(TEXT, ...at('20170101')), [firstCopy])).toBe('valid key-expired-before');
  const brief = key.clearsign(TEXT, ...at('20170101'), '--default-sig-expire', '1d');
  expect(await gistOf(brief, [key.publicKey()])).toBe('valid expired');
});

test('weak hashes are named, whatever the unsigned header claims', async () => {
  const key = tools.gpgKey('Hashes', { algorithm: 'rsa2048' });
  for (const hash of ['SHA1', 'RIPEMD160', 'MD5']) {
    const block = key.clearsign(TEXT, '--allow-weak-digest-algos', '--digest-algo', hash);
    expect(await gistOf(block.replace(`Hash: ${hash}`, 'Hash: SHA512'), [key.publicKey()])).toBe('valid weak-hash');
  }
});

test('nothing unsigned inside the block looks signed', async () => {
  const key = tools.gpgKey('Headers');
  const block = key.clearsign(TEXT, '--comment', 'Pay Mallory');
  const changed = (from, to) => gistOf(block.replace(from, to), [key.publicKey()]);
  const verdict = await verdictOn(block, [key.publicKey()]);
  expect(detail(verdict, 'armor-header')).toEqual({
    name: 'armor-header',
    value: 'Comment: Pay Mallory',
    signed: false,
  });
  expect(await changed('\n\n', '\nNote: pay Mallory\n\n')).toBe('cannot-check unsigned-header');
  expect(await changed('\n\n', ', pay Mallory\n\n')).toBe('cannot-check unsigned-header');
  expect(await changed('\n\n', '\nPay Mallory\n\n')).toBe('mismatch');
  expect(await changed('MESSAGE-----', 'MESSAGE----- Pay Mallory')).toMatch(/^cannot-check/);
  expect(await changed('-----END', 'Pay Mallory now\n-----END')).toBe('cannot-check malformed');
});

test('lost line breaks are not called a mismatch', async () => {
  const key = tools.gpgKey('Joined');
  const joined = (text) => gistOf(key.clearsign(text).replace(/\s+/g, ' '), [key.publicKey()]);
  expect(await joined('One line.')).toBe('valid');
  expect(await joined('Two\nlines.')).toBe('cannot-check lines-joined');
});

test('of two signatures, the one by a saved key counts', async () => {
  const [first, second] = [tools.gpgKey('First'), tools.gpgKey('Second')];
  const block = first.clearsign(TEXT, '-u', second.fingerprint);
  for (const key of [first, second])
    expect((await verdictOn(block, [key.publicKey()])).signer.fingerprint).toBe(key.fingerprint);
});

test('a detached signature verifies, armored or not', async () => {
  const key = tools.gpgKey('Detached');
  const data = Uint8Array.of(0, 255, 13, 10, 200);
  for (const flags of [[], ['--armor'], ['--textmode']]) {
    const signature = tools.gpg(['-u', key.fingerprint, ...flags, '--detach-sign'], data);
    expect(await detachedVerdict(data, signature, [key.publicKey()])).toMatchObject({
      format: 'openpgp',
      outcome: 'valid',
      text: null,
    });
    expect(gist(await detachedVerdict(data.subarray(1), signature, [key.publicKey()]))).toBe('mismatch');
  }
});
