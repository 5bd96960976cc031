import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { curveNamed } from '../../core/keychain/curve-names.ts';
import { fingerprintOf, safetyNumber } from '../../core/keychain/fingerprint.ts';
import { generateKey, keyFromSeed } from '../../core/keychain/generate.ts';
import { publicHalf } from '../../core/keychain/halves.ts';
import { openKeyFile, readKeys } from '../../core/keychain/read-keys.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { COMMAND } from '../support/relay-process.ts';
import { bytes, file, hex, keyIn, needPackages, openssl, random, text } from './tools.ts';

needPackages('openssl');

function coterie(line, input?) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, 'key', ...line.split(' ')], { input });
  return { status, stdout: bytes(stdout), stderr: text(stderr) };
}

function output(line, input?) {
  const { status, stdout, stderr } = coterie(line, input);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

const [key, other] = [generateKey('prime256v1', random), generateKey('prime256v1', random)];
const path = file(await writeKey(key, 'pkcs8'));
const two = file(
  Buffer.concat([await writeKey(key, 'sec1'), await writeKey(other, 'openssh', { public: true, name: 'Ben' })]),
);
const passphrase = file('\ufeffopen-sesame\r\n');

test('generate makes Ed25519 unless told otherwise, and warns of a weak curve', () => {
  expect(text(openssl('pkey -noout -text', output('generate')))).toContain('ED25519 Private-Key');
  const weak = coterie('generate --curve P-192');
  expect(text(openssl('pkey -noout -text', weak.stdout))).toContain('ASN1 OID: prime192v1');
  expect(weak).toMatchObject({ status: 0, stderr: expect.stringContaining('prime192v1 is weak') });
});

test('curves go by their usual names', () => {
  expect(new Set(['P-256', 'p256', 'secp256r1', 'nistp256', 'NIST256p', 'prime256v1'].map(curveNamed))).toEqual(
    new Set(['prime256v1']),
  );
  expect(['ED448', 'BRAINPOOLP320r1', 'SECP256k1', 'P-257'].map(curveNamed)).toEqual([
    'ed448',
    'brainpoolP320r1',
    'secp256k1',
    undefined,
  ]);
});

test('a key from a seed goes to a file that only its owner reads, and never over another', async () => {
  const [seed, out] = [hex(random(16)), file()];
  output(`generate --curve nistp384 --seed-file - --to openssh --out ${out}`, `${seed}\n`);
  expect(coterie(`generate --out ${out}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('exists already'),
  });
  expect(await keyIn(readFileSync(out))).toEqual(keyFromSeed('secp384r1', seed));
  expect(statSync(out).mode & 0o777).toBe(0o600);
});

test('convert writes DER, raw bytes and a JWK set, and reads raw bytes', async () => {
  expect(output(`convert ${path} --to sec1 --der`)).toEqual(openssl(`ec -in ${path} -outform DER`));
  expect(output(`convert ${two} --index 2 --to raw --public`)).toEqual(other.point);
  expect(output('convert - --curve P-256 --to pkcs8 --public', key.secret)).toEqual(
    openssl(`pkey -in ${path} -pubout`),
  );
  expect(await readKeys(output(`convert ${two} --to jwk`))).toEqual([
    { key, name: '' },
    { key: publicHalf(other), name: 'Ben' },
  ]);
});

test('the passphrase file opens an encrypted key, and encrypts a plain one', async () => {
  const locked = output(`convert ${path} --to pkcs8 --passphrase-file ${passphrase}`);
  expect(text(openssl('asn1parse', locked))).toContain((600_000).toString(16).toUpperCase());
  const theirs = file(openssl('pkcs8 -topk8 -v2 des3 -passin pass:open-sesame -passout pass:open-sesame', locked));
  expect(coterie(`convert ${theirs} --to jwk`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--passphrase-file'),
  });
  expect(await keyIn(output(`convert ${theirs} --to jwk --passphrase-file ${passphrase}`))).toEqual(key);
  const relocked = output(
    `convert ${theirs} --to openssh --passphrase-file ${passphrase} --new-passphrase-file -`,
    'another',
  );
  expect(await openKeyFile(relocked, { passphrase: 'another' })).toMatchObject({ keys: [{ key }], encrypted: true });
});

test('fingerprint lists every key', () => {
  expect(text(output(`fingerprint ${two}`))).toBe(
    `${fingerprintOf(key)} (P-256, private)\n${fingerprintOf(other)} Ben (P-256, public)\n`,
  );
  expect(JSON.parse(text(output(`fingerprint ${path} --json`)))).toMatchObject([
    { safetyNumber: safetyNumber(key), weak: false },
  ]);
});

test('ecdh and recover agree with openssl', async () => {
  const peer = file(await writeKey(other, 'spki'));
  expect(text(output(`ecdh ${path} ${peer} --hex`))).toBe(
    `${hex(openssl(`pkeyutl -derive -inkey ${path} -peerkey ${peer}`))}\n`,
  );
  const signature = file(openssl(`dgst -sha384 -sign ${path}`, 'Tuesday'));
  const recovered = output(`recover - --signature ${signature} --curve P-256 --hash sha384`, 'Tuesday');
  expect(text(recovered)).toContain(text(openssl(`pkey -in ${path} -pubout`)));
});

test.each([
  [2, '"P-257" is an unknown curve', 'generate --curve P-257'],
  [2, 'choose it with --index N', `convert ${two} --to raw`],
  [1, 'no such file or directory', `convert ${path}.missing --to jwk`],
  [1, 'This key is cut off.', `convert ${file(readFileSync(path).subarray(0, 99))} --to jwk`],
  [1, 'cannot be protected by a passphrase', `convert ${path} --to jwk --passphrase-file ${passphrase}`],
])('exit code %i, and nothing written: %s', (status, cause, line) => {
  expect(coterie(line)).toEqual({ status, stdout: bytes(''), stderr: expect.stringContaining(cause) });
});

test('--curve reads a file as raw only if it has no format, and a short raw key is warned of', async () => {
  expect(output(`convert ${path} --to pkcs8 --curve P-256`)).toEqual(bytes(readFileSync(path)));
  expect(coterie(`convert ${path} --to pkcs8 --curve P-384`).stderr).toContain('not on secp384r1');
  const cut = coterie('convert - --to pkcs8 --curve P-256', hex(key.secret).slice(0, -2));
  expect([cut.status, cut.stderr]).toEqual([0, expect.stringContaining('shorter than usual')]);

  const raw = { curve: 'prime256v1', kind: 'private' };
  const files = [key.secret, hex(key.secret), key.secret.subarray(1), hex(key.secret).slice(0, -1)];
  const opened = await Promise.all(files.map((data) => openKeyFile(bytes(data), { raw })));
  expect(opened.map(({ padded }) => padded)).toEqual([false, false, true, true]);
});
