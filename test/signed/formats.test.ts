import { createHash, createPublicKey, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SshWriter } from '../../core/keychain/ssh-wire.ts';
import { signSsh } from '../../core/signed/formats/sshsig.ts';
import { signText } from '../../core/signed/sign.ts';
import { bytes, detachedVerdict, detail, gist, gistOf, keyIn, useTools, verdictOn } from './checking.ts';
import { bitcoinBlock, bitcoinKey, nostrNote } from './tools.ts';

const tools = useTools();
const TEXT = 'Pay 100 coins\nto Zoë.\n';
const tampered = (block) => block.replace('100 coins', '900 coins');

describe('SSH', () => {
  function opensshAccepts(publicKey, signature, namespace) {
    const allowed = tools.file(`signer ${publicKey}`);
    const args = ['-Y', 'verify', '-f', allowed, '-I', 'signer', '-n', namespace, '-s', tools.file(`${signature}\n`)];
    return String(tools.run('ssh-keygen', args, TEXT)).startsWith('Good');
  }

  test.for(['ed25519', 'ecdsa -b 256', 'ecdsa -b 384', 'ecdsa -b 521', 'rsa -b 2048'])(
    '%s, both ways',
    async (type) => {
      const key = tools.sshKey('Build', ...type.split(' '));
      for (const hash of ['sha256', 'sha512']) {
        const block = TEXT + key.sign(TEXT, 'notes@example.org', '-O', `hashalg=${hash}`);
        const verdict = await verdictOn(block);
        expect(verdict).toMatchObject({
          outcome: 'valid',
          text: TEXT,
          signer: { fingerprint: key.fingerprint, given: null },
        });
        expect(detail(verdict, 'namespace')).toMatchObject({ value: 'notes@example.org', signed: true });
        expect(key.publicKey).toContain(verdict.signer.importable.trim());
        expect(await gistOf(tampered(block))).toBe('mismatch');
      }
      const ours = await signSsh(bytes(TEXT), await keyIn(readFileSync(key.path, 'utf8')), 'release');
      expect(opensshAccepts(key.publicKey, ours, 'release')).toBe(true);
    },
  );

  // There is no authenticator here, so the test plays one, and OpenSSH confirms that it played it right.
  test.for(['sk-ssh-ed25519@openssh.com', 'sk-ecdsa-sha2-nistp256@openssh.com'])('%s', async (type) => {
    const isEdwards = type.includes('ed25519');
    const { secret } = isEdwards ? tools.pemKey('ed25519') : tools.pemKey('EC', 'ec_paramgen_curve:P-256');
    const point = createPublicKey(secret)
      .export({ type: 'spki', format: 'der' })
      .subarray(isEdwards ? -32 : -65);
    const start = new SshWriter().string(type);
    const blob = (isEdwards ? start : start.string('nistp256')).string(point).string('ssh:').finish();
    const hash = (name, data) => createHash(name).update(data).digest();
    const terms = new SshWriter().string('file').string('').string('sha512').finish();
    const data = new SshWriter().bytes(bytes('SSHSIG')).bytes(terms).string(hash('sha512', TEXT)).finish();
    const touch = Uint8Array.of(1, 0, 0, 0, 7);
    const raw = sign(
      isEdwards ? null : 'sha256',
      Buffer.concat([hash('sha256', 'ssh:'), touch, hash('sha256', data)]),
      { key: secret, dsaEncoding: 'ieee-p1363' },
    );
    const inner = isEdwards ? raw : new SshWriter().mpint(raw.subarray(0, 32)).mpint(raw.subarray(32)).finish();
    const armored = (flags) => {
      const signature = new SshWriter().string(type).string(inner).bytes(flags).finish();
      const whole = new SshWriter()
        .bytes(bytes('SSHSIG'))
        .uint32(1)
        .string(blob)
        .bytes(terms)
        .string(signature)
        .finish();
      return `-----BEGIN SSH SIGNATURE-----\n${Buffer.from(whole).toString('base64')}\n-----END SSH SIGNATURE-----`;
    };
    const publicKey = `${type} ${Buffer.from(blob).toString('base64')}`;
    expect(opensshAccepts(publicKey, armored(touch), 'file')).toBe(true);
    expect(await verdictOn(TEXT + armored(touch), [publicKey])).toMatchObject({
      outcome: 'valid',
      signer: { given: 0 },
    });
    expect(await gistOf(tampered(TEXT) + armored(touch))).toBe('mismatch');
    expect(await gistOf(TEXT + armored(Uint8Array.of(5, 0, 0, 0, 7)))).toBe('mismatch');
  });

  test('a chosen key or namespace rules out any other, and a signature alone needs its text', async () => {
    const [key, other] = [tools.sshKey('One'), tools.sshKey('Other')];
    const signature = key.sign(TEXT, 'git');
    expect(gist(await detachedVerdict(TEXT, signature, [key.publicKey], { namespace: 'git' }))).toBe('valid');
    expect(gist(await detachedVerdict(TEXT, signature, [key.publicKey], { namespace: 'file' }))).toBe('mismatch');
    expect(gist(await detachedVerdict(TEXT, signature, [other.publicKey]))).toBe('mismatch other-key');
    expect(await gistOf(signature)).toBe('cannot-check text-needed');
    const block = await signText('sshsig', TEXT, await keyIn(readFileSync(key.path, 'utf8')), { now: 0 });
    expect(await verdictOn(block)).toMatchObject({ outcome: 'valid', text: TEXT, repairs: [] });
  });
});

describe('minisign', () => {
  test.for([[[]], [['-l']]])('in the mode %j, the trusted comment is signed and the other is not', async ([mode]) => {
    const key = tools.minisignKey();
    const signature = key.sign(TEXT, ...mode, '-t', 'version 2', '-c', 'anything');
    const verdict = await verdictOn(TEXT + signature.replace('anything', 'changed'), [key.publicKey]);
    expect(verdict).toMatchObject({ outcome: 'valid', text: TEXT, repairs: [] });
    expect(verdict.details).toEqual([
      { name: 'trusted-comment', value: 'version 2', signed: true },
      { name: 'untrusted-comment', value: 'changed', signed: false },
    ]);
    expect(await gistOf(tampered(TEXT) + signature, [key.publicKey])).toBe('mismatch');
    expect(await gistOf(TEXT + signature.replace('version 2', 'version 3'), [key.publicKey])).toBe('mismatch');
    expect(gist(await detachedVerdict(TEXT, signature, [key.publicKey]))).toBe('valid');
    const unknown = await verdictOn(TEXT + signature, [tools.minisignKey().publicKey]);
    expect(unknown.outcome).toBe('key-needed');
    expect(key.publicKey).toContain(unknown.signer.fingerprint.replace(/^0+/, ''));
  });

  test("the tool's own comment gives the time, and survives its tabs becoming spaces", async () => {
    const key = tools.minisignKey();
    const verdict = await verdictOn(TEXT + key.sign(TEXT).replaceAll('\t', ' '), [key.publicKey]);
    expect(verdict).toMatchObject({ outcome: 'valid', repairs: ['spaces'] });
    expect(Math.abs(verdict.signedAt - Date.now())).toBeLessThan(120_000);
  });
});

describe('Bitcoin', () => {
  const MESSAGE = TEXT.trimEnd();
  const [key, old] = [bitcoinKey(), bitcoinKey(false)];

  test.for([
    ['uncompressed', old, old.legacy],
    ['legacy', key, key.legacy],
    ['nested segwit, BIP-137', key, key.nested, 'p2sh(p2wpkh)'],
    ['native segwit, BIP-137', key, key.native, 'p2wpkh'],
    ['nested segwit, Electrum', key, key.nested],
    ['native segwit, Electrum', key, key.native],
  ])('%s', async ([, wallet, address, type]) => {
    const block = bitcoinBlock(MESSAGE, address, wallet.sign(MESSAGE, type));
    expect(await verdictOn(block)).toMatchObject({
      outcome: 'valid',
      text: MESSAGE,
      signer: { fingerprint: address, given: null },
    });
    expect((await verdictOn(block, [address])).signer.given).toBe(0);
    expect(await gistOf(tampered(block))).toBe('mismatch');
    expect(await gistOf(block.replace(address, bitcoinKey().legacy))).toBe('mismatch');
  });

  test('the common layouts, and long messages', async () => {
    const signature = key.sign(MESSAGE);
    for (const block of [
      bitcoinBlock(MESSAGE, key.legacy, signature).replaceAll('BITCOIN ', ''),
      `-----BEGIN BITCOIN SIGNED MESSAGE-----\n${MESSAGE}\n-----BEGIN BITCOIN SIGNATURE-----\nVersion: Bitcoin-qt (1.0)\nAddress: ${key.legacy}\n\n${signature}\n-----END BITCOIN SIGNATURE-----`,
      `Address: ${key.legacy}\nMessage: ${MESSAGE}\nSignature: ${signature}`,
      `Message:\n${MESSAGE}\n\nAddress:\n${key.legacy}\n\nSignature:\n${signature}`,
    ]) {
      expect(await verdictOn(block)).toMatchObject({ outcome: 'valid', text: MESSAGE });
      expect(await gistOf(tampered(block))).toBe('mismatch');
    }
    for (const text of [252, 253, 65_536].map((length) => 'x'.repeat(length))) {
      expect(await gistOf(bitcoinBlock(text, key.legacy, key.sign(text)))).toBe('valid');
    }
  });

  test('no stated address, no verdict', async () => {
    const signature = key.sign(MESSAGE);
    expect(await gistOf(bitcoinBlock(MESSAGE, '', signature), [key.legacy])).toBe('cannot-check no-address');
    expect(gist(await detachedVerdict(MESSAGE, signature, []))).toBe('cannot-check no-address');
    expect(gist(await detachedVerdict(MESSAGE, signature, [key.legacy]))).toBe('valid');
    expect(await gistOf(bitcoinBlock(MESSAGE, `${key.native}q`, signature))).toBe('cannot-check malformed');
  });
});

describe('a plain signature', () => {
  test.for([
    ['EC', 'ec_paramgen_curve:secp256k1', ['-digest', 'sha512'], 'valid'],
    ['EC', 'ec_paramgen_curve:P-256', ['-digest', 'sha1'], 'valid weak-hash'],
    ['RSA', 'rsa_keygen_bits:1024', ['-digest', 'sha256', '-pkeyopt', 'rsa_padding_mode:pss'], 'valid weak-key'],
    ['ed25519', '', [], 'valid'],
  ])('from OpenSSL with %s %s %j, as bytes, hex or base64', async ([algorithm, option, flags, expected]) => {
    const { secret, publicKey } = tools.pemKey(algorithm, option);
    const signature = tools.run('openssl', [
      'pkeyutl',
      '-sign',
      '-rawin',
      '-inkey',
      tools.file(secret),
      '-in',
      tools.file(TEXT),
      ...flags,
    ]);
    for (const written of [signature, `${signature.toString('hex')}\n`, signature.toString('base64')]) {
      expect(gist(await detachedVerdict(TEXT, written, [publicKey]))).toBe(expected);
    }
    expect(gist(await detachedVerdict(tampered(TEXT), signature, [publicKey]))).toBe('mismatch');
    expect(gist(await detachedVerdict(TEXT, signature, []))).toBe('key-needed');
    expect(gist(await detachedVerdict(TEXT, 'Not a signature!', [publicKey]))).toBe('cannot-check malformed');
  });
});

describe('Nostr', () => {
  test('an event verifies however it is laid out, and no field can change', async () => {
    const content = `${TEXT} {"id": "a: \\"b\\"}`;
    const { event, npub } = nostrNote(content, [['t', 'news']]);
    const verdict = await verdictOn(JSON.stringify(event, null, 2), [npub]);
    expect(verdict).toMatchObject({
      outcome: 'valid',
      text: content,
      signedAt: 1_700_000_000_000,
      signer: { fingerprint: npub, given: 0 },
    });
    const other = nostrNote('Other').event;
    for (const change of [
      { content: 'x' },
      { kind: 2 },
      { tags: [] },
      { created_at: 1 },
      { id: other.id },
      { pubkey: other.pubkey },
      { sig: other.sig },
    ]) {
      expect(await gistOf(JSON.stringify({ ...event, ...change }))).toBe('mismatch');
    }
  });

  test('a repeated field is refused, an extra one is unsigned, and an expiry is kept to', async () => {
    const json = JSON.stringify(nostrNote(TEXT).event);
    expect(await gistOf(json.replace('{', '{"content":"Pay Mallory",'))).toBe('cannot-check malformed');
    expect(await gistOf(json.replace('{', '{"note":"Pay Mallory",'))).toBe('valid unsigned-fields');
    expect(detail(await verdictOn(json.replace('{', '{"note":"Pay Mallory",')), 'other-fields')).toMatchObject({
      value: 'note',
      signed: false,
    });
    expect(await gistOf(JSON.stringify(nostrNote(TEXT, [['expiration', '1700000001']]).event))).toBe('valid expired');
  });
});
