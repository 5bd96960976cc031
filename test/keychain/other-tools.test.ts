import { readFileSync } from 'node:fs';
import { sha256 } from '@noble/hashes/sha2.js';
import { bech32, createBase58check } from '@scure/base';
import { nip19 } from 'nostr-tools';
import { generateSecretKey, getPublicKey } from 'nostr-tools/pure';
import * as openpgp from 'openpgp';
import { expect, test } from 'vitest';
import { fingerprintOf, sameKey } from '../../core/keychain/fingerprint.ts';
import { joinKeys } from '../../core/keychain/join-keys.ts';
import { readKeys } from '../../core/keychain/read-keys.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { temporaryDirectory } from '../support/relay-process.ts';
import { bytes, file, hex, keyIn, needPackages, refusal, run, text } from './tools.ts';

needPackages('gnupg', 'minisign');

const pgpKey = (name, config?) =>
  openpgp.generateKey({ type: config ? 'curve25519' : 'ecc', userIDs: [{ name }], format: 'object', config });

test('OpenPGP keys go through gpg and back, with its fingerprints', async () => {
  const home = temporaryDirectory();
  const gpg = (line, input?) => run('gpg', ['--homedir', home, '--batch', '--no-autostart', ...line.split(' ')], input);
  for (const name of ['Ada', 'Zoë']) {
    gpg('--import', await writeKey(await keyIn((await pgpKey(name)).publicKey.armor()), 'native'));
  }
  const printed = [...text(gpg('--list-keys --with-colons')).matchAll(/^fpr:+(\w+)/gm)].map((match) => match[1]);
  for (const exported of [gpg('--export'), gpg('--export --armor --comment a:comment')]) {
    const keys = await readKeys(exported);
    expect(keys.map(({ name }) => name)).toEqual(['Ada', 'Zoë']);
    expect(keys.flatMap(({ key }) => key.fingerprints)).toEqual(printed);
    expect(fingerprintOf(keys[1].key)).toBe(printed[2]);
  }
  expect(await refusal(gpg('--export').subarray(0, -5))).toBe('key-cut-off');
});

test('a version 6 key has the fingerprints that OpenPGP.js gives it, and its secret key is refused', async () => {
  const { publicKey, privateKey } = await pgpKey('Ada', { v6Keys: true });
  const expected = publicKey.getKeys().map((one) => one.getFingerprint().toUpperCase());
  expect((await keyIn(publicKey.armor())).fingerprints).toEqual(expected);
  expect(expected[0]).toHaveLength(64);
  expect([await refusal(privateKey.armor()), await refusal(privateKey.write())]).toEqual(
    Array(2).fill('key-foreign-secret'),
  );
});

test('two copies of an OpenPGP key join, in either order, with the revocation and the new subkey', async () => {
  const { privateKey } = await pgpKey('Ada');
  const revoked = await keyIn((await privateKey.revoke()).toPublic().armor());
  const grown = await keyIn((await privateKey.addSubkey({ sign: true })).toPublic().armor());
  expect(sameKey(revoked, grown)).toBe(true);
  for (const joined of [joinKeys(revoked, grown), joinKeys(grown, revoked)]) {
    const read = await openpgp.readKey({ binaryKey: joined.packets });
    expect([await read.isRevoked(), read.subkeys.length, read.users.length]).toEqual([true, 2, 1]);
    expect(joinKeys(joined, revoked)).toEqual(joined);
  }
});

test('a minisign key has its key id, and minisign verifies with our export of it', async () => {
  const [publicFile, secretFile, message] = [file(), file(), file('Rehearsal moves to Tuesday.')];
  run('minisign', ['-G', '-W', '-p', publicFile, '-s', secretFile]);
  const [comment, line] = readFileSync(publicFile, 'utf8').split('\n');
  const key = await keyIn(readFileSync(publicFile));
  expect(fingerprintOf(key)).toBe(comment.split(' ').at(-1).padStart(16, '0'));
  expect(await keyIn(`Check it with: minisign -Vm release.tar -P ${line}`)).toEqual(key);
  run('minisign', ['-S', '-s', secretFile, '-m', message]);
  expect(text(run('minisign', ['-V', '-p', file(await writeKey(key, 'native')), '-m', message]))).toContain('verified');
  expect(await refusal(readFileSync(secretFile))).toBe('key-foreign-secret');
  expect(await refusal(readFileSync(`${message}.minisig`))).toBe('key-none');
});

test('an npub is read, and an nsec or a mistyped one is refused', async () => {
  const secret = generateSecretKey();
  const npub = nip19.npubEncode(getPublicKey(secret));
  const key = await keyIn(`Find me at nostr:${npub}.`);
  expect([hex(key.point), fingerprintOf(key)]).toEqual([getPublicKey(secret), npub]);
  expect(await refusal(nip19.nsecEncode(secret))).toBe('key-foreign-secret');
  expect(await refusal(npub.slice(0, -1) + (npub.endsWith('q') ? 'p' : 'q'))).toBe('key-damaged');
});

test('Bitcoin addresses are told by their checksums', async () => {
  const hash = sha256(bytes('a key')).subarray(0, 20);
  const [legacy, script] = [0, 5].map((version) => createBase58check(sha256).encode(Uint8Array.of(version, ...hash)));
  const segwit = bech32.encode('bc', [0, ...bech32.toWords(hash)]);
  const keys = await readKeys(bytes(`Use ${legacy}, ${script} or ${segwit.toUpperCase()}, not 1${'a'.repeat(30)}.`));
  expect(keys.map(({ key }) => fingerprintOf(key))).toEqual([legacy, script, segwit]);
  expect(await refusal(`${legacy.slice(0, -2)}11`)).toBe('key-damaged');
});
