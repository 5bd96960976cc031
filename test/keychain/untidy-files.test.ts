import { describe, expect, test } from 'vitest';
import { der } from '../../core/keychain/der.ts';
import { generateKey } from '../../core/keychain/generate.ts';
import { publicHalf } from '../../core/keychain/halves.ts';
import { keyToJwk } from '../../core/keychain/jwk.ts';
import { ecKey } from '../../core/keychain/make-key.ts';
import { openKeyFile, readKeys } from '../../core/keychain/read-keys.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { bytes, file, hex, keyIn, needPackages, openssl, random, text } from './tools.ts';

needPackages('openssl');

const key = generateKey('prime256v1', random);
const utf16 = (plain) => Buffer.from(plain, 'utf16le');

const ANY_TEXT = {
  'a byte-order mark': (plain) => `\ufeff${plain}`,
  'UTF-16 from PowerShell': (plain) => utf16(`\ufeff${plain.replaceAll('\n', '\r\n')}`),
  'big-endian UTF-16': (plain) => utf16(`\ufeff${plain}`).swap16(),
  'UTF-16 with no mark': utf16,
  CRLF: (plain) => plain.replaceAll('\n', '\r\n'),
  'CR alone': (plain) => plain.replaceAll('\n', '\r'),
  'indentation and trailing spaces': (plain) => plain.replace(/^.*$/gm, '\t  $&  '),
  'non-breaking spaces': (plain) => plain.replace(/^/gm, '\u00a0').replaceAll(' ', '\u00a0'),
  'a letter around it, in a legacy code page': (plain) =>
    Buffer.from(`Hé Ben, here's "the key":\n\n${plain}\n-- \nZoë`, 'latin1'),
  'one line': (plain) => plain.replaceAll('\n', ' '),
  'no line breaks at all': (plain) => plain.replaceAll('\n', ''),
  'a Markdown fence': (plain) => `\`\`\`\n${plain}\`\`\``,
};

const PEM_ONLY = {
  'escapes in an environment file': (plain) => `KEY="${plain.replaceAll('\n', '\\n')}"`,
  'a JSON file with escaped slashes': (plain) =>
    JSON.stringify({ private_key: plain.replaceAll('\n', '\r\n') }).replaceAll('/', '\\/'),
  'a quoted reply': (plain) => plain.replace(/^/gm, '> > '),
  'typographic dashes': (plain) => plain.replaceAll('-----', '\u2014\u2013'),
  'no base64 padding': (plain) => plain.replaceAll('=', ''),
};

describe.each([
  ['pkcs8', false],
  ['sec1', false],
  ['openssh', false],
  ['openssh', true],
  ['spki', true],
  ['jwk', false],
])('%s, public: %s', async (format, isPublic) => {
  const plain = text(await writeKey(key, format, { public: isPublic }));
  test.each(Object.entries({ ...ANY_TEXT, ...(plain.startsWith('-') && PEM_ONLY) }))(
    'imports with %s',
    async (_, change) => {
      expect(await keyIn(change(plain))).toEqual(isPublic ? publicHalf(key) : key);
    },
  );
});

test('DER imports as bare base64, as hex, and with a line end after it', async () => {
  const data = Buffer.from(await writeKey(key, 'pkcs8', { der: true }));
  for (const form of [data.toString('base64'), hex(data), Buffer.concat([data, bytes('\r\n')])]) {
    expect(await keyIn(form)).toEqual(key);
  }
});

test('a whole raw point shows its curve by itself', async () => {
  const other = publicHalf(generateKey('brainpoolP256r1', random));
  expect([await keyIn(other.point), await keyIn(`0x${hex(key.point)}\n`)]).toEqual([other, publicHalf(key)]);
});

test.each(['', ' -outform DER', ' -param_enc explicit', ' -param_enc explicit -outform DER', ' -text'])(
  'the parameters before a key are passed over: openssl ecparam -genkey%s',
  async (options) => {
    expect(await keyIn(openssl(`ecparam -name secp256k1 -genkey${options}`))).toMatchObject({
      curve: 'secp256k1',
      secret: expect.any(Uint8Array),
    });
  },
);

test('a key that names no curve takes it from the parameters before it', async () => {
  const body = Buffer.from(der.sequence(der.integer(1), der.octets(key.secret))).toString('base64');
  const pem = `${text(openssl('ecparam -name prime256v1'))}-----BEGIN EC PRIVATE KEY-----\n${body}\n-----END EC PRIVATE KEY-----`;
  expect(await keyIn(pem)).toEqual(key);
});

test('a scalar may lack its leading zero, or have one too many', async () => {
  const short = Uint8Array.of(0x80, ...random(30));
  const expected = ecKey('prime256v1', { secret: Uint8Array.of(0, ...short) });
  const sec1 = (scalar) =>
    der.sequence(der.integer(1), der.octets(scalar), der.explicit(0, der.oid('1.2.840.10045.3.1.7')));
  expect(await keyIn(openssl('pkey -inform DER', sec1(short)))).toEqual(expected);
  expect(await keyIn(sec1(short))).toEqual(expected);
  expect(await keyIn(sec1(Uint8Array.of(0, 0, ...short)))).toEqual(expected);
  expect(await keyIn(JSON.stringify({ ...keyToJwk(expected), d: Buffer.from(short).toString('base64url') }))).toEqual(
    expected,
  );
  expect(await keyIn(hex(short), { raw: { curve: 'prime256v1' } })).toEqual(expected);
});

test('several keys in a file all import, and a key with its certificate is one', async () => {
  const [second, third] = [generateKey('ed25519', random), generateKey('ed448', random)];
  const pem = await writeKey(key, 'pkcs8');
  const parts = [
    openssl(`req -x509 -key ${file(pem)} -subj /CN=Ada`),
    pem,
    await writeKey(second, 'openssh', { public: true, name: 'Ben' }),
    await writeKey(third, 'jwk', { name: 'Cleo' }),
  ];
  expect(await readKeys(bytes(Buffer.concat(parts)))).toEqual([
    { key, name: 'Ada' },
    { key: third, name: 'Cleo' },
    { key: publicHalf(second), name: 'Ben' },
  ]);
});

test('a JWK set imports without its encryption key, which is counted', async () => {
  const keys = [
    { kty: 'OKP', crv: 'X25519', x: 'AAAA' },
    { ...keyToJwk(key), kid: 'a "{" key' },
    { kty: 'oct', k: 'c2VjcmV0' },
  ];
  expect(await openKeyFile(bytes(JSON.stringify({ keys })))).toMatchObject({
    keys: [{ key, name: 'a "{" key' }, { key: { type: 'shared', secret: bytes('secret') } }],
    skipped: 1,
  });
});

test('the backslash in a Windows account name is no escape', async () => {
  const name = 'choir\\nancy@desk';
  expect(await readKeys(await writeKey(key, 'openssh', { public: true, name }))).toMatchObject([{ name }]);
});

test('a name survives a legacy code page and the colours of a terminal', async () => {
  const line = text(await writeKey(key, 'openssh', { public: true }));
  const file = Buffer.from(`\u001b[32mzoë@example.org\u001b[0m ${line}`, 'latin1');
  expect(await readKeys(bytes(file))).toEqual([{ key: publicHalf(key), name: 'zoë@example.org' }]);
});

test('a JWK whose private line was deleted by hand is a public key', async () => {
  expect(await keyIn(text(await writeKey(key, 'jwk')).replace(/ *"d".*\n/, ''))).toEqual(publicHalf(key));
});

test('an Ed25519 seed may have its public key after it', async () => {
  const edwards = generateKey('ed25519', random);
  expect(await keyIn(hex(edwards.secret) + hex(edwards.point), { raw: { curve: 'ed25519' } })).toEqual(edwards);
});

test('a name from a file is one short line, with nothing that steers a terminal or reorders text', async () => {
  const kid = `Ada\u001b[2J\n\u202egro.live ${'x'.repeat(100)}`;
  const [{ name }] = await readKeys(bytes(JSON.stringify({ ...keyToJwk(key), kid })));
  expect(name).toBe('Ada [2J gro.live '.padEnd(64, 'x'));
});
