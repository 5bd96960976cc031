import { createHmac, createPublicKey, randomBytes } from 'node:crypto';
import * as jose from 'jose';
import { expect, test } from 'vitest';
import { signText } from '../../core/signed/sign.ts';
import { detachedVerdict, detail, gist, gistOf, keyIn, useTools, verdictOn } from './checking.ts';

const tools = useTools();
const CLAIMS = { sub: 'Zoë', amount: 100 };
const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const tampered = (token) => token.replace(/\..*\./, `.${part({ ...CLAIMS, amount: 900 })}.`);
const curve = (name) => tools.pemKey('EC', `ec_paramgen_curve:${name}`);

function secret(text = randomBytes(32).toString('hex')) {
  const jwk = JSON.stringify({ kty: 'oct', k: Buffer.from(text).toString('base64url') });
  return { secret: text, publicKey: jwk, file: jwk };
}

test('every algorithm verifies from PyJWT, and PyJWT and jose take ours', async () => {
  const [rsa, shared] = [tools.pemKey('RSA'), secret()];
  const sized = ['256', '384', '512'].flatMap((bits) => [
    [`HS${bits}`, shared],
    [`RS${bits}`, rsa],
    [`PS${bits}`, rsa],
  ]);
  const curves = [
    ['ES256', 'P-256'],
    ['ES384', 'P-384'],
    ['ES512', 'P-521'],
    ['ES256K', 'secp256k1'],
  ].map(([alg, name]) => [alg, curve(name)]);
  const cases = [...sized, ...curves, ['EdDSA', tools.pemKey('ed25519')], ['EdDSA', tools.pemKey('ed448')]];
  const theirs = tools.tokens(cases.map(([alg, key]) => ({ claims: CLAIMS, key: key.secret, alg })));
  const jobs = [];
  for (const [index, [alg, key]] of cases.entries()) {
    const verdict = await verdictOn(theirs[index], [key.publicKey]);
    expect([alg, gist(verdict), JSON.parse(verdict.text)]).toEqual([alg, 'valid', CLAIMS]);
    expect(await gistOf(tampered(theirs[index]), [key.publicKey], { chosen: true })).toBe('mismatch');
    expect(await gistOf(theirs[index].slice(0, -9), [key.publicKey])).toBe('cannot-check cut-off');

    const token = await signText('jwt', JSON.stringify(CLAIMS), await keyIn(key.file ?? key.secret), {
      now: 0,
      algorithm: alg,
    });
    jobs.push({ token, alg, key: key.file ? key.secret : key.publicKey });
    // jose has neither secp256k1 nor Ed448.
    if (alg === 'ES256K' || index === cases.length - 1) continue;
    const joseKey = key.file ? Buffer.from(key.secret) : createPublicKey(key.publicKey);
    expect((await jose.jwtVerify(token, joseKey, { algorithms: [alg] })).payload).toEqual(CLAIMS);
  }
  expect(tools.pyjwt("jwt.decode(job['token'], job['key'], [job['alg']])", jobs)).toEqual(cases.map(() => CLAIMS));
});

test('the key decides the algorithm, and a token cannot bring its own', async () => {
  const key = curve('P-256');
  const jwk = createPublicKey(key.publicKey).export({ format: 'jwk' });
  const [none, withJwk, critical] = tools.tokens([
    { claims: CLAIMS, key: null, alg: 'none' },
    { claims: CLAIMS, key: key.secret, alg: 'ES256', header: { jwk, jku: 'https://keys.invalid/' } },
    { claims: CLAIMS, key: key.secret, alg: 'ES256', header: { crit: ['x'], x: 1 } },
  ]);
  expect(await gistOf(none, [key.publicKey])).toBe('cannot-check no-signature');
  expect(await gistOf(critical, [key.publicKey])).toBe('cannot-check unsupported');

  const signed = `${part({ alg: 'HS256' })}.${part(CLAIMS)}`;
  const confused = `${signed}.${createHmac('sha256', key.publicKey).update(signed).digest('base64url')}`;
  expect(await gistOf(confused, [key.publicKey], { chosen: true })).toBe('key-needed');

  const unverified = await verdictOn(withJwk);
  expect(unverified).toMatchObject({ outcome: 'key-needed', text: null, signer: null });
  expect(JSON.parse(detail(unverified, 'claims').value)).toEqual(CLAIMS);
  expect(unverified.details.map(({ name, signed }) => [name, signed])).toEqual([
    ['header', false],
    ['claims', false],
  ]);
});

test('exp and nbf hold to the second, widened by the leeway', async () => {
  const key = secret();
  const claims = [{ nbf: 1000, exp: 2000 }, { exp: 'never' }, { exp: 1e300 }];
  const [token, wordy, endless] = tools.tokens(claims.map((one) => ({ claims: one, key: key.secret, alg: 'HS256' })));
  const gists = (leewaySeconds, times) =>
    Promise.all(times.map((time) => gistOf(token, [key.file], { now: time * 1000, leewaySeconds })));
  const expected = ['valid not-yet-valid', 'valid', 'valid', 'valid expired'];
  expect(await gists(0, [999, 1000, 1999, 2000])).toEqual(expected);
  expect(await gists(60, [939, 940, 2059, 2060])).toEqual(expected);
  expect(await gistOf(wordy, [key.file])).toBe('cannot-check malformed');
  expect((await verdictOn(endless, [key.file])).expiresAt).toBe(8.64e15);
});

test('a token that fits no saved key is a mismatch only where the user could expect one to', async () => {
  const [mine, theirs] = [tools.pemKey('ed25519'), tools.pemKey('ed25519')];
  const [plain, named] = tools.tokens(
    [{}, { kid: 'main' }].map((header) => ({ claims: CLAIMS, key: theirs.secret, alg: 'EdDSA', header })),
  );
  const key = await keyIn(mine.publicKey);
  expect(await gistOf(plain, [], { keys: [{ key, name: 'Me', builtIn: true }] })).toBe('key-needed');
  expect(await gistOf(plain, [mine.publicKey])).toBe('mismatch unnamed-key');
  expect(await gistOf(named, [mine.publicKey])).toBe('key-needed unnamed-key');
  expect(await gistOf(named, [], { keys: [{ key, name: 'main' }] })).toBe('mismatch');
});

test('a short secret is weak, a wrapped token is mended, and a JWS may be detached', async () => {
  const key = secret('hunter2');
  const jws = await new jose.CompactSign(Buffer.from('Plain text'))
    .setProtectedHeader({ alg: 'HS256' })
    .sign(Buffer.from(key.secret));
  expect(await verdictOn(jws.replace(/.{18}/g, '$&\n'), [key.file])).toMatchObject({
    text: 'Plain text',
    caveats: ['weak-key'],
    repairs: ['rewrapping'],
  });
  const detached = jws.replace(/\..*\./, '..');
  expect(gist(await detachedVerdict('Plain text', detached, [key.file]))).toBe('valid weak-key');
  expect(gist(await detachedVerdict('Other text', detached, [key.file]))).toBe('mismatch');
});

test('signing keeps the claims as written, and adds the expiry', async () => {
  const key = await keyIn(secret().file);
  const claimsOf = async (text, expiresAt) =>
    Buffer.from((await signText('jwt', text, key, { now: 0, expiresAt })).split('.')[1], 'base64url').toString();
  expect(await claimsOf('{"id":12345678901234567890}\n', 5000)).toBe('{"id":12345678901234567890,"exp":5}');
  expect(await claimsOf('{}', 5000)).toBe('{"exp":5}');
  await expect(claimsOf('{"exp":1}', 5000)).rejects.toThrow('sign-expiry-twice');
  await expect(claimsOf('[1]', null)).rejects.toThrow('sign-claims-needed');
});
