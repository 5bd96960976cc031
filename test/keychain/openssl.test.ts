import { createPrivateKey } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { CURVES, isEdwards } from '../../core/keychain/curve-names.ts';
import { agree } from '../../core/keychain/ecdsa.ts';
import { fingerprintOf } from '../../core/keychain/fingerprint.ts';
import { POINT_FORMS } from '../../core/keychain/format-names.ts';
import { generateKey } from '../../core/keychain/generate.ts';
import { publicHalf } from '../../core/keychain/halves.ts';
import { keyFromJwk, keyToJwk } from '../../core/keychain/jwk.ts';
import { EC_CURVES, EDWARDS_CURVES } from '../../core/keychain/key.ts';
import { readKeys } from '../../core/keychain/read-keys.ts';
import { HASH_NAMES, isWeak, signBytes, verifyBytes } from '../../core/keychain/signatures.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { bytes, file, flipped, keyIn, needPackages, openssl, outcome, random, text } from './tools.ts';

needPackages('openssl');

const MESSAGE = bytes('Rehearsal moves to Tuesday.');
const PASSPHRASE = 'päss-phrase';

const theirKey = (curve) =>
  openssl(
    isEdwards(curve) ? `genpkey -algorithm ${curve}` : `genpkey -algorithm EC -pkeyopt ec_paramgen_curve:${curve}`,
  );

describe.each(CURVES)('%s', (curve) => {
  test('PKCS#8 and SPKI are read, and written back byte for byte', async () => {
    const pem = theirKey(curve);
    const key = await keyIn(pem);
    expect(key.curve).toBe(curve);
    for (const form of ['PEM', 'DER']) {
      const der = form === 'DER';
      const [pkcs8, spki] = [
        openssl(`pkcs8 -topk8 -nocrypt -outform ${form}`, pem),
        openssl(`pkey -pubout -outform ${form}`, pem),
      ];
      expect([await keyIn(pkcs8), await keyIn(spki)]).toEqual([key, publicHalf(key)]);
      expect([await writeKey(key, 'pkcs8', { der }), await writeKey(key, 'spki', { der })]).toEqual([pkcs8, spki]);
    }
  });

  test('a generated key passes their check, and goes both ways encrypted', async () => {
    const key = generateKey(curve, random);
    const locked = await writeKey(key, 'pkcs8', { protection: { passphrase: PASSPHRASE, random, cost: 2048 } });
    expect(text(locked)).toContain('BEGIN ENCRYPTED PRIVATE KEY');
    const plain = await writeKey(key, 'pkcs8');
    expect(text(openssl(`pkey -check -passin pass:${PASSPHRASE}`, locked))).toBe(`Key is valid\n${text(plain)}`);
    const theirs = openssl(`pkcs8 -topk8 -outform DER -passout pass:${PASSPHRASE}`, plain);
    expect(await keyIn(theirs, { passphrase: PASSPHRASE })).toEqual(key);
  });
});

describe.each(EC_CURVES)('%s', (curve) => {
  test('SEC1, each form of point, and explicit parameters', async () => {
    const pem = theirKey(curve);
    const key = await keyIn(pem);
    for (const point of POINT_FORMS) {
      const der = point === 'hybrid';
      const options = `-conv_form ${point} -outform ${der ? 'DER' : 'PEM'}`;
      const [sec1, spki] = [openssl(`ec ${options}`, pem), openssl(`ec -pubout ${options}`, pem)];
      expect([await keyIn(sec1), await keyIn(spki)]).toEqual([key, publicHalf(key)]);
      expect([await writeKey(key, 'sec1', { der, point }), await writeKey(key, 'spki', { der, point })]).toEqual([
        sec1,
        spki,
      ]);
    }
    expect(await keyIn(openssl('ec -param_enc explicit', pem))).toEqual(key);
    expect(await keyIn(openssl('ec -param_enc explicit -pubout -conv_form compressed', pem))).toEqual(publicHalf(key));
  });

  test('each side verifies the other, and both agree on a shared secret', async () => {
    const [key, other] = [generateKey(curve, random), generateKey(curve, random)];
    const path = file(await writeKey(key, 'pkcs8'));
    const ours = file(await signBytes(key, MESSAGE));
    expect(text(openssl(`dgst -sha256 -prverify ${path} -signature ${ours}`, MESSAGE))).toBe('Verified OK\n');
    const theirs = openssl(`dgst -sha512 -sign ${path}`, MESSAGE);
    expect(await verifyBytes(publicHalf(key), MESSAGE, theirs, { hash: 'sha512' })).toBe(true);
    expect(await verifyBytes(publicHalf(key), flipped(MESSAGE, 0), theirs, { hash: 'sha512' })).toBe(false);
    const peer = file(await writeKey(other, 'spki'));
    expect(agree(other, publicHalf(key))).toEqual(openssl(`pkeyutl -derive -inkey ${path} -peerkey ${peer}`));
  });
});

test.each(EDWARDS_CURVES)('%s signatures are equal', async (curve) => {
  const key = generateKey(curve, random);
  const theirs = openssl(`pkeyutl -sign -rawin -inkey ${file(await writeKey(key, 'pkcs8'))} -in ${file(MESSAGE)}`);
  expect(await signBytes(key, MESSAGE)).toEqual(theirs);
  const verdicts = [theirs, flipped(theirs, 40), theirs.subarray(1)].map((one) => verifyBytes(key, MESSAGE, one));
  expect(await Promise.all(verdicts)).toEqual([true, false, false]);
});

test.each(HASH_NAMES)('ECDSA verifies their signature with %s, from the text and from its digest', async (hash) => {
  const key = generateKey('prime256v1', random);
  const digest = openssl(`dgst -${hash} -binary`, MESSAGE);
  const theirs = openssl(`pkeyutl -sign -inkey ${file(await writeKey(key, 'pkcs8'))}`, digest);
  expect(await verifyBytes(key, MESSAGE, theirs, { hash })).toBe(true);
  expect(await verifyBytes(key, digest, theirs, { hash, prehashed: true })).toBe(true);
  expect(await outcome(signBytes(key, MESSAGE, { hash }))).toBe(hash === 'sha1' ? 'key-hash-weak' : 'accepted');
});

test.each(['ed25519', 'ed448', 'prime256v1', 'secp384r1', 'secp521r1', 'secp256k1'])(
  'a JWK on %s equals that of the OpenSSL in Node',
  async (curve) => {
    const pem = theirKey(curve);
    const [key, jwk] = [await keyIn(pem), createPrivateKey(text(pem)).export({ format: 'jwk' })];
    expect([keyFromJwk(jwk), keyToJwk(key)]).toEqual([key, jwk]);
  },
);

test.each([
  'pkcs8 -topk8 -v2 aes-128-cbc -v2prf hmacWithSHA1',
  'pkcs8 -topk8 -v2 aes-192-cbc -v2prf hmacWithSHA512',
  'pkcs8 -topk8 -v2 aes128 -v2prf hmacWithSHA224',
  'pkcs8 -topk8 -v2 aes256 -v2prf hmacWithSHA512-224',
  'pkcs8 -topk8 -v2 aes256 -v2prf hmacWithSHA512-256',
  'pkcs8 -topk8 -v2 des3',
  'pkcs8 -topk8 -scrypt',
  'ec -aes128',
  'ec -aes256',
  'ec -des3',
])('a key from "openssl %s" opens with its passphrase alone', async (command) => {
  const pem = theirKey('prime256v1');
  const locked = openssl(`${command} -passout pass:${PASSPHRASE}`, pem);
  expect(await keyIn(text(locked).replaceAll('\n', ' '), { passphrase: PASSPHRASE })).toEqual(await keyIn(pem));
  expect(await outcome(readKeys(locked))).toBe('key-passphrase-needed');
  expect(await outcome(readKeys(locked, 'another'))).toBe('key-passphrase-wrong');
});

test('RSA: PKCS#1, PKCS#8, SPKI, JWK, and both paddings', async () => {
  const pem = openssl('genrsa 2048');
  const [key, path] = [await keyIn(pem), file(pem)];
  expect(await keyIn(openssl('rsa -traditional', pem))).toEqual(key);
  expect(await keyIn(openssl('rsa -RSAPublicKey_out -outform DER', pem))).toEqual(publicHalf(key));
  expect([await writeKey(key, 'pkcs8'), await writeKey(key, 'spki')]).toEqual([pem, openssl('pkey -pubout', pem)]);
  const jwk = createPrivateKey(text(pem)).export({ format: 'jwk' });
  expect([keyFromJwk(jwk), keyToJwk(key)]).toEqual([key, jwk]);

  expect(await signBytes(key, MESSAGE, { hash: 'sha384' })).toEqual(openssl(`dgst -sha384 -sign ${path}`, MESSAGE));
  const pss = 'dgst -sha256 -sigopt rsa_padding_mode:pss';
  const ours = file(await signBytes(key, MESSAGE, { padding: 'pss' }));
  expect(text(openssl(`${pss} -prverify ${path} -signature ${ours}`, MESSAGE))).toBe('Verified OK\n');
  const theirs = openssl(`${pss} -sign ${path}`, MESSAGE);
  expect(await verifyBytes(publicHalf(key), MESSAGE, theirs, { padding: 'pss' })).toBe(true);
  expect(await verifyBytes(publicHalf(key), MESSAGE, theirs)).toBe(false);
  expect([isWeak(key), isWeak(await keyIn(openssl('genrsa 1024')))]).toEqual([false, true]);
});

test('a shared secret makes their HMAC', async () => {
  const key = await keyIn('correct-horse\r\n', { raw: { kind: 'secret' } });
  const theirs = openssl('dgst -sha384 -hmac correct-horse -binary', MESSAGE);
  expect(await signBytes(key, MESSAGE, { hash: 'sha384' })).toEqual(theirs);
  const verdicts = [theirs, theirs.subarray(0, 32)].map((one) => verifyBytes(key, MESSAGE, one, { hash: 'sha384' }));
  expect(await Promise.all(verdicts)).toEqual([true, false]);
});

test.each(['-x509', '-x509 -outform DER', '-new'])('"openssl req %s" gives a key and a name', async (options) => {
  const pem = theirKey('secp384r1');
  const certificate = openssl(`req ${options} -utf8 -key ${file(pem)} -subj /O=Choir/CN=Zoë`);
  expect(await readKeys(certificate)).toEqual([{ key: publicHalf(await keyIn(pem)), name: 'Zoë' }]);
});

test('a key that SSH has no name for has their fingerprint', async () => {
  const pem = theirKey('brainpoolP256r1');
  const printed = text(openssl('dgst -sha256 -r', openssl('pkey -pubout -outform DER', pem)));
  expect(printed).toBe(`${fingerprintOf(await keyIn(pem))} *stdin\n`);
});
