import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CURVES, isEdwards } from '../../core/keychain/curve-names.ts';
import { agree, recoverKeys } from '../../core/keychain/ecdsa.ts';
import { POINT_FORMS } from '../../core/keychain/format-names.ts';
import { keyFromSeed } from '../../core/keychain/generate.ts';
import { publicHalf } from '../../core/keychain/halves.ts';
import { EC_CURVES, EDWARDS_CURVES } from '../../core/keychain/key.ts';
import { signBytes, verifyBytes } from '../../core/keychain/signatures.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { bytes, hex, keyIn, needPackages, PYTHON, random, run, text, unhex } from './tools.ts';

needPackages('python3-ecdsa');

const MESSAGE = bytes('Rehearsal moves to Tuesday.');
const DIGEST = random(64);
const SEED = `sëed ${hex(random(16))}`;
const SIGNING_HASHES = ['sha224', 'sha256', 'sha384', 'sha512', 'sha3-256'];

const keyOn = (curve) => keyFromSeed(curve, SEED);
const peerOn = (curve) => keyFromSeed(curve, 'the other side');

async function caseFor(curve) {
  const formats = isEdwards(curve) ? ['pkcs8', 'spki'] : ['pkcs8', 'sec1', 'spki'];
  const files = {};
  for (const format of formats) files[format] = text(await writeKey(keyOn(curve), format));
  const peer = text(await writeKey(peerOn(curve), 'spki'));
  return {
    curve,
    files,
    peer,
    seed: SEED,
    message: hex(MESSAGE),
    digest: hex(DIGEST),
    hashes: ['sha1', ...SIGNING_HASHES],
  };
}

/** Python is started once, for all the curves. */
let answers: Promise<object[]> | undefined;
async function python(curve) {
  answers ??= Promise.all(CURVES.map(caseFor)).then((cases) =>
    JSON.parse(text(run(PYTHON, [join(import.meta.dirname, 'python-ecdsa.py')], JSON.stringify(cases)))),
  );
  return (await answers)[CURVES.indexOf(curve)];
}

describe.each(EC_CURVES)('%s', (curve) => {
  test('one seed gives one key, and each side reads the files and raw bytes of the other', async () => {
    const [key, theirs] = [keyOn(curve), await python(curve)];
    expect(hex(await writeKey(key, 'raw'))).toBe(theirs.secret);
    expect(await keyIn(unhex(theirs.secret), { raw: { curve } })).toEqual(key);
    expect(theirs.read).toEqual([true, true, true]);
    expect(await Promise.all(theirs.files.map((pem) => keyIn(pem)))).toEqual([key, key, publicHalf(key)]);
    for (const point of POINT_FORMS) {
      expect(hex(await writeKey(key, 'raw', { public: true, point }))).toBe(theirs.points[point]);
    }
    for (const point of Object.values(theirs.points)) {
      expect(await keyIn(unhex(point), { raw: { curve } })).toEqual(publicHalf(key));
    }
  });

  test('RFC 6979 signatures are equal byte for byte', async () => {
    const [key, theirs] = [keyOn(curve), await python(curve)];
    for (const hash of SIGNING_HASHES)
      expect(hex(await signBytes(key, MESSAGE, { hash })), hash).toBe(theirs.der[hash]);
    expect(hex(await signBytes(key, MESSAGE, { encoding: 'raw' }))).toBe(theirs.raw);
    expect(hex(await signBytes(key, DIGEST, { encoding: 'raw', prehashed: true }))).toBe(theirs.ofDigest);
  });

  test('high and low S and SHA-1 verify; recovery and ECDH agree', async () => {
    const [key, theirs] = [keyOn(curve), await python(curve)];
    for (const signature of [theirs.raw, theirs.mirrored]) {
      expect(await verifyBytes(key, MESSAGE, unhex(signature), { encoding: 'raw' })).toBe(true);
    }
    expect(await verifyBytes(key, MESSAGE, unhex(theirs.der.sha1), { hash: 'sha1' })).toBe(true);
    const recovered = await recoverKeys(curve, MESSAGE, unhex(theirs.der.sha256));
    expect(recovered.map(({ point }) => hex(point)).sort()).toEqual(theirs.recovered);
    expect(recovered).toContainEqual(publicHalf(key));
    expect(hex(agree(peerOn(curve), publicHalf(key)))).toBe(theirs.shared);
  });
});

test.each(EDWARDS_CURVES)('%s: files, raw bytes and signatures agree', async (curve) => {
  const [key, theirs] = [keyOn(curve), await python(curve)];
  expect(hex(await writeKey(key, 'raw'))).toBe(theirs.secret);
  expect(hex(await writeKey(key, 'raw', { public: true }))).toBe(theirs.point);
  expect(await keyIn(unhex(theirs.secret), { raw: { curve, kind: 'private' } })).toEqual(key);
  expect(await keyIn(unhex(theirs.point), { raw: { curve, kind: 'public' } })).toEqual(publicHalf(key));
  expect(await Promise.all(theirs.files.map((pem) => keyIn(pem)))).toEqual([key, publicHalf(key)]);
  expect(hex(await signBytes(key, MESSAGE))).toBe(theirs.signature);
});
