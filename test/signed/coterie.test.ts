import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as jose from 'jose';
import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { expect, test } from 'vitest';
import { edwardsKey } from '../../core/keychain/make-key.ts';
import { hazardsIn } from '../../core/signed/advice.ts';
import { canonicalForm } from '../../core/signed/canonical.ts';
import { signText } from '../../core/signed/sign.ts';
import { forAll } from '../unit/support/property.ts';
import { detail, gist, gistOf, useTools, verdictOn } from './checking.ts';

const tools = useTools();
const key = edwardsKey('ed25519', { secret: new Uint8Array(32).fill(7) });
const NOW = 1_800_000_000_000;
const TEXT = 'Don\'t pay "100" coins -- yet...\n\nSee https://example.org/a_b?x=1&y=2 at the café ❤️';
const sign = (text, terms = {}) => signText('coterie', text, key, { now: NOW, ...terms });

/** What a reader sees of a comment on a site that renders as GitHub does. */
function rendered(markdown) {
  const html = micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] });
  const entities = { lt: '<', gt: '>', quot: '"', amp: '&' };
  return html.replace(/<[^>]*>/g, '').replace(/&(lt|gt|quot|amp);/g, (_, name) => entities[name]);
}

test('a block carries its key, its time, and the text as it was written', async () => {
  const block = await sign(TEXT);
  const verdict = await verdictOn(block);
  expect(verdict).toMatchObject({
    outcome: 'valid',
    text: TEXT,
    signedAt: NOW,
    expiresAt: null,
    signer: { given: null },
  });
  expect((await verdictOn(block, [verdict.signer.importable])).signer.given).toBe(0);
  expect(await gistOf(block, [tools.pemKey('ed25519').publicKey], { chosen: true })).toBe('mismatch other-key');
});

test('it can expire, and be meant for one site', async () => {
  const block = await sign(TEXT, { expiresAt: NOW + 5000, site: 'https://www.Bücher.example/page' });
  const here = await verdictOn(block, [], { now: NOW + 4999, site: 'xn--bcher-kva.example' });
  expect([gist(here), detail(here, 'site').value]).toEqual(['valid', 'xn--bcher-kva.example']);
  expect(await gistOf(block, [], { now: NOW + 5000 })).toBe('valid expired');
  expect(await gistOf(block, [], { now: NOW, site: 'bücher.example.org' })).toBe('valid other-site');
  await expect(sign(TEXT, { site: 'not a site' })).rejects.toThrow('sign-site-invalid');
});

test('it survives rewrapping, typography and Unicode normalisation, but no change of meaning', async () => {
  const block = await sign(TEXT);
  const typeset = block
    .replaceAll('-----', '—–')
    .replace('--', '–')
    .replace(/\.{2,3}/g, '…')
    .replace("'", '’')
    .replace(/"(.*)"/, '“$1”');
  const rewrapped = block.replace(/\s+/g, ' ').replace(/(.{1,20}) /g, '$1\n');
  for (const shown of [
    typeset,
    rewrapped,
    rewrapped.replace(/^/gm, '> '),
    block.replace(/\s+/g, ' '),
    block.normalize('NFD'),
    block.replace('\ufe0f', ''),
  ]) {
    expect([shown, await gistOf(shown)]).toEqual([shown, 'valid']);
  }
  for (const [from, to] of [
    ['100', '1 00'],
    ['100', '-100'],
    ['100', '10⁰'],
    ['100', '\u202e100'],
    ['pay', 'Pay'],
    ['pay', 'pаy'],
  ]) {
    expect(await gistOf(block.replace(from, to))).toBe('mismatch');
  }
});

test("the manual's recipes check it with jose and with PyJWT", async () => {
  const manual = readFileSync(new URL('../../docs/signed-text.md', import.meta.url), 'utf8');
  const recipe = (language) => manual.split(`\`\`\`${language}\n`)[1].split('```')[0];
  const withJose = new Function('jose', `${recipe('js').replace(/^import.*/, '')}; return check`)(jose);
  const block = await sign(TEXT.normalize('NFD').replace("'", '’'));
  expect(await withJose(block)).toMatchObject({ iat: NOW / 1000 });
  await expect(withJose(block.replace('"100"', '"900"'))).rejects.toThrow('signature verification failed');

  const withPyJwt = (text) =>
    tools.run(
      '/usr/bin/python3',
      ['-c', `${recipe('python')}\nimport sys\nprint(check(sys.stdin.buffer.read().decode())['iat'])`],
      text,
    );
  expect(Number(withPyJwt(block))).toBe(NOW / 1000);
  expect(() => withPyJwt(block.replace('"100"', '"900"'))).toThrow('Signature verification failed');
});

test('it is no JWT, and no JWT is it', async () => {
  const claims = '{"admin":true}';
  const [head, tail] = (await sign(claims)).split('-----')[4].replace(/\s/g, '').split('..');
  const publicKey = await jose.importJWK(jose.decodeProtectedHeader(`${head}..`).jwk, 'EdDSA');
  const attached = (payload) => `${head}.${Buffer.from(payload).toString('base64url')}.${tail}`;
  const keys = [{ key, name: '' }];
  await expect(jose.jwtVerify(attached(claims), publicKey)).rejects.toThrow('signature verification failed');
  await expect(jose.jwtVerify(attached(`coterie-text-1\n${claims}`), publicKey)).rejects.toThrow('JSON object');
  expect(await gistOf(attached(`coterie-text-1\n${claims}`), [], { keys })).toBe('cannot-check unsupported');

  const token = (await signText('jwt', claims, key, { now: NOW })).replace(/\..*\./, '..');
  const dressed = `-----BEGIN COTERIE TEXT-----\n${claims}\n-----BEGIN COTERIE SIGNATURE-----\n${token}\n-----END COTERIE SIGNATURE-----`;
  expect(await gistOf(dressed, [], { keys })).toBe('cannot-check unsupported');
});

test('it survives a GitHub-style renderer, whatever the signature', async () => {
  for (let second = 0; second < 12; second++) {
    const block = await sign(TEXT, { now: NOW + second * 1000, site: 'my_site.example' });
    expect(block.split('-----')[4]).toMatch(/^[A-Za-z\d.\n]+$/);
    expect(await gistOf(rendered(block))).toBe('valid');
  }
  expect(hazardsIn(TEXT)).toEqual([]);
});

test('signing warns of every text that the renderer changes', async () => {
  const pieces = [
    'word',
    'é',
    '1',
    ' ',
    ' ',
    '\n',
    '\n\n',
    '    ',
    ...'*_~`#>-+=|:.)([]!<&;\\^',
    'amp',
    'x@a.org',
    'www.a.org',
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 7 }).map((parts) => parts.join(''));
  const outcomes = await forAll(
    texts,
    (text) => {
      const survives = canonicalForm(rendered(`a\n\n${text}\n\nb`)) === canonicalForm(`a ${text} b`);
      if (!survives) expect(hazardsIn(text)).not.toEqual([]);
      return survives;
    },
    1000,
  );
  expect(outcomes).toEqual([false, true]);
  const listed = await sign('- a **bold** item');
  expect([hazardsIn('- a **bold** item'), await gistOf(rendered(listed))]).toEqual([
    ['emphasis', 'line-marks'],
    'mismatch',
  ]);
  expect(await gistOf(rendered(`\`\`\`\n${listed}\n\`\`\``))).toBe('valid');
});

test('signing refuses what could not be checked afterwards, but a reply may quote a signed text', async () => {
  const block = await sign(TEXT);
  await expect(sign(' \n\u200b')).rejects.toThrow('sign-text-empty');
  await expect(sign('x'.repeat(2 ** 20 + 1))).rejects.toThrow('sign-text-too-long');
  await expect(sign(block)).rejects.toThrow('sign-text-has-marker');
  const reply = `${block.replace(/^/gm, '> ')}\n\nI agree.`;
  expect(await verdictOn(await sign(reply))).toMatchObject({ outcome: 'valid', text: reply });
});

test('a block from the first release still verifies', async () => {
  const block = `-----BEGIN COTERIE TEXT-----

The meeting is at noon.

-----BEGIN COTERIE SIGNATURE-----
eyJhbGciOiJFZERTQSIsInR5cCI6ImNvdGVyaWUtdGV4dC0xIiwiandrIjp7Imt0
eSI6Ik9LUCIsImNydiI6IkVkMjU1MTkiLCJ4IjoiNmtwc1ktS2NVZ3EtOVZCN0V5
N0YtWlZIZHE2LXZudVNRaDdxYVJSRzBpdyJ9LCJpYXQiOjE4MDAwMDAwMDAsInNp
dGUiOiJleGFtcGxlLm9yZyIsIm4iOjM3fQ..TBzPbmzfEBJCojMGmhjAN1xDE7Xu
7ifqfrOhZ5TILDSjaK5TlkX248zQPSdAym7WGIcZvTl3N6vQy3eVVxYxBA
-----END COTERIE SIGNATURE-----`;
  expect(await verdictOn(block, [], { now: NOW, site: 'example.org' })).toMatchObject({
    outcome: 'valid',
    caveats: [],
    signedAt: NOW,
  });
});
