import { concatBytes } from '@noble/hashes/utils.js';
import { expect, test } from 'vitest';
import { writePem } from '../../core/keychain/armor.ts';
import { der } from '../../core/keychain/der.ts';
import { agree } from '../../core/keychain/ecdsa.ts';
import { generateKey } from '../../core/keychain/generate.ts';
import { publicHalf } from '../../core/keychain/halves.ts';
import { keyToJwk } from '../../core/keychain/jwk.ts';
import { MAX_KEY_FILE_BYTES, MAX_KEYS_IN_FILE, MAX_PBKDF2_ITERATIONS } from '../../core/keychain/limits.ts';
import { signBytes, verifyBytes } from '../../core/keychain/signatures.ts';
import { SshWriter, sshPublicKeyBlob } from '../../core/keychain/ssh-wire.ts';
import { Stretcher } from '../../core/keychain/stretching.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { bytes, flipped, hex, keyIn, needPackages, openssl, outcome, random, refusal, text, unhex } from './tools.ts';

needPackages('openssl');

const [key, other] = [generateKey('prime256v1', random), generateKey('prime256v1', random)];
const [edwards, otherEdwards] = [generateKey('ed25519', random), generateKey('ed25519', random)];
const pem = text(await writeKey(key, 'pkcs8'));
const NEUTRAL_POINT = Uint8Array.of(1, ...new Uint8Array(31));

function stretchedBy(oid, ...costs) {
  const derivation = der.sequence(der.oid(oid), der.sequence(der.octets(random(8)), ...costs.map(der.integer)));
  const cipher = der.sequence(der.oid('2.16.840.1.101.3.4.1.42'), der.octets(random(16)));
  return der.sequence(
    der.sequence(der.oid('1.2.840.113549.1.5.13'), der.sequence(derivation, cipher)),
    der.octets(random(64)),
  );
}

function bcryptRounds(rounds) {
  const options = new SshWriter().string(random(16)).uint32(rounds).finish();
  const header = new SshWriter().bytes(bytes('openssh-key-v1\0')).string('aes256-ctr').string('bcrypt').string(options);
  return writePem('OPENSSH PRIVATE KEY', header.uint32(1).string(sshPublicKeyBlob(key)).string(random(64)).finish());
}

/** Explicit parameters that are P-256 in all but the generator. */
async function withOwnGenerator() {
  const explicit = hex(openssl('ec -pubout -param_enc explicit -outform DER', pem));
  const generator = await keyIn(`${'00'.repeat(31)}01`, { raw: { curve: 'prime256v1' } });
  return unhex(explicit.replace(hex(generator.point), hex(other.point)));
}

const rsaWith = async (change) => {
  const jwk = keyToJwk(await keyIn(openssl('genrsa 1024')));
  return JSON.stringify({ ...jwk, ...change(jwk) });
};

test.each([
  ['key-none', 'nothing', () => ''],
  ['key-none', 'a letter', () => 'Dear Ben, I will send the key tomorrow.'],
  ['key-none', 'parameters alone', () => openssl('ecparam -name prime256v1')],
  ['key-none', 'a picture', () => concatBytes(unhex('89504e470d0a1a0a'), new Uint8Array(500))],
  ['key-curve-unknown', 'a named curve', () => openssl('ecparam -name secp160k1 -genkey')],
  [
    'key-curve-unknown',
    'explicit parameters',
    () => openssl('ecparam -name brainpoolP256t1 -genkey -param_enc explicit'),
  ],
  ['key-curve-unknown', 'a binary curve', () => openssl('ecparam -name sect283k1 -genkey -param_enc explicit')],
  ['key-curve-unknown', 'a generator of its own', withOwnGenerator],
  ['key-curve-unknown', 'X25519', () => openssl('genpkey -algorithm x25519')],
  ['key-curve-unknown', 'a JWK', () => JSON.stringify({ ...keyToJwk(key), crv: 'P-257' })],
  ['key-type-unknown', 'PKCS#12', () => openssl('pkcs12 -export -nocerts -passout pass:x', pem)],
  ['key-rsa-size', '512 bits', () => openssl('genrsa 512')],
  ['key-off-curve', 'SPKI', () => writeKey({ ...key, point: flipped(key.point, -1) }, 'spki')],
  ['key-off-curve', 'a JWK', () => writeKey({ ...key, point: flipped(key.point, -1) }, 'jwk', { public: true })],
  ['key-off-curve', 'OpenSSH', () => writeKey({ ...key, point: flipped(key.point, -1) }, 'openssh', { public: true })],
  [
    'key-off-curve',
    'a hybrid point of the wrong parity',
    async () => flipped(await writeKey(key, 'spki', { der: true, point: 'hybrid' }), -65),
  ],
  ['key-off-curve', 'a point of small order', () => writeKey({ ...edwards, point: NEUTRAL_POINT }, 'spki')],
  ['key-halves-differ', 'SEC1', () => writeKey({ ...key, point: other.point }, 'sec1')],
  ['key-halves-differ', 'PKCS#8', () => writeKey({ ...key, point: other.point }, 'pkcs8')],
  ['key-halves-differ', 'a JWK', () => writeKey({ ...edwards, point: otherEdwards.point }, 'jwk')],
  ['key-halves-differ', 'OpenSSH', () => writeKey({ ...edwards, point: otherEdwards.point }, 'openssh')],
  ['key-halves-differ', 'RSA', () => rsaWith(({ dp }) => ({ d: dp }))],
  ['key-out-of-range', 'zero', () => writeKey({ ...key, secret: new Uint8Array(32) }, 'sec1')],
  ['key-out-of-range', 'over the order', () => writeKey({ ...key, secret: new Uint8Array(32).fill(255) }, 'sec1')],
  ['key-cut-off', 'no last line', () => pem.slice(0, 150)],
  ['key-cut-off', 'no first line', () => pem.slice(40)],
  ['key-cut-off', 'a line missing', () => pem.split('\n').toSpliced(2, 1).join('\n')],
  ['key-cut-off', 'the second of two', () => pem + pem.slice(0, 100)],
  ['key-cut-off', 'DER', async () => (await writeKey(key, 'pkcs8', { der: true })).subarray(0, 64)],
  ['key-cut-off', 'a JWK', () => JSON.stringify(keyToJwk(key)).slice(0, -9)],
  ['key-cut-off', 'an SSH line', async () => (await writeKey(key, 'openssh', { public: true })).subarray(0, 90)],
  ['key-damaged', 'a stray character', () => pem.replace(/\n(.)./, '\n$1*')],
  ['key-damaged', 'RSA with the exponent 1', () => rsaWith(() => ({ e: 'AQ', d: undefined }))],
  ['key-file-too-large', 'one byte over', () => pem.padEnd(MAX_KEY_FILE_BYTES + 1)],
  ['accepted', 'a file of just the limit', () => pem.padEnd(MAX_KEY_FILE_BYTES)],
  ['key-too-many', 'one key over', () => pem.repeat(MAX_KEYS_IN_FILE + 1)],
  ['key-cost-too-high', 'PBKDF2', () => stretchedBy('1.2.840.113549.1.5.12', MAX_PBKDF2_ITERATIONS + 1)],
  [
    'key-cost-too-high',
    'PBKDF2 beyond 64 bits',
    () => stretchedBy('1.2.840.113549.1.5.12', new Uint8Array(20).fill(1)),
  ],
  ['key-cost-too-high', 'the memory of scrypt', () => stretchedBy('1.3.6.1.4.1.11591.4.11', 2 ** 30, 8, 1)],
  ['key-cost-too-high', 'the passes of scrypt', () => stretchedBy('1.3.6.1.4.1.11591.4.11', 2, 1, 500_000)],
  ['key-cost-too-high', 'bcrypt', () => bcryptRounds(2 ** 32 - 1)],
  ['key-cipher-unknown', 'PKCS#12 encryption', () => openssl('pkcs8 -topk8 -v1 PBE-SHA1-3DES -passout pass:x', pem)],
  ['key-curve-needed', 'a bare scalar', () => hex(key.secret)],
])('%s: %s', async (code, _, make) => {
  expect(await refusal(await make(), { passphrase: 'a passphrase' })).toBe(code);
});

test('an absurd cost is refused before a passphrase is asked for, and the keys of a file share one limit', async () => {
  expect([await refusal(bcryptRounds(1001)), await refusal(bcryptRounds(1000))]).toEqual([
    'key-cost-too-high',
    'key-passphrase-needed',
  ]);
  const stretcher = new Stretcher('a passphrase');
  stretcher.spend(0.6);
  expect(await outcome(stretcher.bcrypt(random(16), 500, 48))).toBe('key-cost-too-high');
});

test('raw bytes are never guessed at', async () => {
  expect(await refusal(edwards.point, { raw: { curve: 'ed25519' } })).toBe('key-curve-needed');
  expect(await refusal(key.secret.subarray(8), { raw: { curve: 'prime256v1' } })).toBe('key-raw-length');
  expect(await refusal(key.point, { raw: { curve: 'prime256v1', kind: 'private' } })).toBe('key-raw-length');
});

test.each([
  ['key-public-only', () => signBytes(publicHalf(key), bytes('text'))],
  ['key-public-only', () => writeKey(publicHalf(key), 'pkcs8')],
  ['key-digest-length', () => signBytes(key, random(31), { prehashed: true, hash: 'sha256' })],
  ['key-unsuited', () => signBytes(edwards, random(32), { prehashed: true })],
  ['key-reserved-text', () => signBytes(edwards, bytes('coterie/1/device-certificate\0a thief'))],
  ['key-curves-differ', async () => agree(key, generateKey('secp256k1', random))],
  ['key-format-unsuited', () => writeKey(edwards, 'sec1')],
  ['key-format-unsuited', () => writeKey(generateKey('secp256k1', random), 'openssh')],
  ['key-format-unsuited', () => writeKey({ type: 'shared', secret: random(32) }, 'jwk', { public: true })],
  ['key-format-unprotected', () => writeKey(key, 'jwk', { protection: { passphrase: 'x', random } })],
])('a use that does not fit is refused: %s', async (code, attempt) => {
  expect(await outcome(attempt())).toBe(code);
});

test('the signature that holds for every text under a point of small order does not verify', async () => {
  const signature = concatBytes(NEUTRAL_POINT, new Uint8Array(32));
  expect(await verifyBytes({ ...edwards, point: NEUTRAL_POINT }, bytes('anything'), signature)).toBe(false);
});
