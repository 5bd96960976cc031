import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import * as openpgp from 'openpgp';
import { expect, test } from 'vitest';
import { writePem } from '../../core/keychain/armor.ts';
import { CURVES } from '../../core/keychain/curve-names.ts';
import { keyId } from '../../core/keychain/fingerprint.ts';
import { POINT_FORMS } from '../../core/keychain/format-names.ts';
import { formatsFor } from '../../core/keychain/formats.ts';
import { keyFromSeed } from '../../core/keychain/generate.ts';
import { publicHalf } from '../../core/keychain/halves.ts';
import { keyToJwk } from '../../core/keychain/jwk.ts';
import { keyView } from '../../core/keychain/key-view.ts';
import { readKeys } from '../../core/keychain/read-keys.ts';
import { parseRecord } from '../../core/keychain/records.ts';
import { signBytes, verifyBytes } from '../../core/keychain/signatures.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { hostileBytes, hostileJson, hostileText, mutatedValues } from '../unit/support/mutations.ts';
import { forAll } from '../unit/support/property.ts';
import { bytes, keyIn, outcome, refusal, text } from './tools.ts';

const [ec, edwards] = [keyFromSeed('prime256v1', 'a seed'), keyFromSeed('ed25519', 'a seed')];
const rsa = await keyIn(
  generateKeyPairSync('rsa', { modulusLength: 1024 }).privateKey.export({ type: 'pkcs1', format: 'der' }),
);
const pgp = (await openpgp.generateKey({ userIDs: [{ name: 'Ada' }], format: 'binary' })).publicKey;
const KEYS = [ec, edwards, rsa];

const written = (format, options?, keys = KEYS) => Promise.all(keys.map((key) => writeKey(key, format, options)));
const asRecord = (key) => ({ version: 1, id: keyId(key), key, name: 'Ada', checked: false, changedAt: 1 });
const unarmored = (pem) => bytes(Buffer.from(text(pem).replace(/-.*-/g, ''), 'base64'));

const DER = [
  ...(await written('pkcs8', { der: true })),
  ...(await written('spki', { der: true })),
  await writeKey(ec, 'sec1', { der: true }),
];
const OPENSSH = (await written('openssh')).map(unarmored);
const TEXTS = [
  ...(await written('pkcs8')),
  ...(await written('openssh', { public: true })),
  await writeKey(await keyIn(pgp), 'native'),
].map(text);

/** Whatever is accepted must be a key that can be shown and stored, and that passes every check again. */
async function readsSoundly(file) {
  const reading = readKeys(bytes(file), 'a passphrase');
  const result = await outcome(reading);
  for (const named of result === 'accepted' ? await reading : []) {
    expect(parseRecord(asRecord(named.key))?.key).toEqual(named.key);
    expect(keyView(named).fingerprint).not.toBe('');
  }
  return result;
}

test.each([
  ['DER', hostileBytes(DER), ['key-cut-off', 'key-damaged', 'key-off-curve']],
  [
    'OpenSSH',
    hostileBytes(OPENSSH).map((data) => writePem('OPENSSH PRIVATE KEY', data)),
    ['key-cut-off', 'key-damaged'],
  ],
  ['OpenPGP', hostileBytes([pgp]), ['key-cut-off', 'key-damaged']],
  ['text', hostileText(TEXTS), ['key-cut-off', 'key-damaged', 'key-none']],
  ['JWK', hostileJson([...KEYS.map((key) => keyToJwk(key)), { keys: [keyToJwk(ec)] }]), ['key-cut-off', 'key-damaged']],
])('mutated %s gives a sound key or a fault, and never another error', async (_, files, reached) => {
  expect(await forAll(files, readsSoundly, 400)).toEqual(expect.arrayContaining(['accepted', ...reached]));
});

test('a mutated encrypted key gives a fault or the key itself', async () => {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const locked = privateKey.export({ type: 'pkcs8', format: 'der', cipher: 'aes-128-cbc', passphrase: 'a passphrase' });
  const outcomes = await forAll(hostileBytes([bytes(locked)]), readsSoundly, 200);
  expect(outcomes).toEqual(expect.arrayContaining(['accepted', 'key-cut-off', 'key-damaged']));
});

test('no beginning of a DER or PEM key is accepted', async () => {
  for (const whole of [DER[0], DER[1], bytes(TEXTS[0].replace(/-+\n$/, '-'))]) {
    const outcomes = new Set();
    for (let length = 28; length < whole.length; length++) outcomes.add(await refusal(whole.subarray(0, length)));
    expect([...outcomes]).toEqual(['key-cut-off']);
  }
});

test.each(CURVES)('any key on %s comes back from each of its formats', async (curve) => {
  const cases = fc.record({ seed: fc.string(), point: fc.constantFrom(...POINT_FORMS), der: fc.boolean() });
  async function comesBack({ seed, point, der }) {
    const key = keyFromSeed(curve, seed);
    for (const half of ['public', 'private']) {
      for (const format of formatsFor(key, half)) {
        const file = await writeKey(key, format, { public: half === 'public', point, der });
        const raw = format === 'raw' ? { curve, kind: half } : undefined;
        expect(await keyIn(file, { raw })).toEqual(half === 'public' ? publicHalf(key) : key);
      }
    }
  }
  await forAll(cases, comesBack, 2);
});

test('a changed signature is false, and never an error', async () => {
  const message = bytes('Rehearsal moves to Tuesday.');
  for (const key of [...KEYS, keyFromSeed('secp256k1', 'a seed')]) {
    const signature = await signBytes(key, message);
    const check = async (changed) => {
      const holds = await verifyBytes(key, message, changed);
      expect(holds).toBe(Buffer.from(changed).equals(signature));
      return holds;
    };
    expect(await forAll(hostileBytes([signature]), check, 60)).toEqual([false, true]);
  }
});

test('a mutated record is dropped, or holds the key that its id names', async () => {
  const others = [await keyIn(pgp), { type: 'security-key', key: publicHalf(ec), application: 'ssh:' }];
  const check = (value) => {
    const record = parseRecord(value);
    if (record?.key) expect(keyView(record).id).toBe(record.id);
    return record !== undefined;
  };
  expect(await forAll(mutatedValues([...KEYS, ...others].map(asRecord)), check)).toEqual([false, true]);
});
