import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fingerprintOf } from '../../core/keychain/fingerprint.ts';
import { generateKey } from '../../core/keychain/generate.ts';
import { publicHalf } from '../../core/keychain/halves.ts';
import { openKeyFile, readKeys } from '../../core/keychain/read-keys.ts';
import { writeKey } from '../../core/keychain/write-key.ts';
import { bytes, file, keyIn, needPackages, random, refusal, run, text } from './tools.ts';

needPackages('openssh-client');

const NAME = 'Ada Lovelace';
const PASSPHRASE = 'päss phrase';
const keygen = (...args) => text(run('ssh-keygen', args));

function theirKey(options, passphrase = '') {
  const path = file();
  keygen(...options.split(' '), '-a', '2', '-N', passphrase, '-C', NAME, '-f', path);
  return { path, secret: bytes(readFileSync(path)), line: readFileSync(`${path}.pub`, 'utf8') };
}

describe.each(['-t ed25519', '-t ecdsa -b 256', '-t ecdsa -b 384', '-t ecdsa -b 521', '-t rsa -b 1024'])(
  '%s',
  (options) => {
    test('goes both ways, plain and encrypted, with the same fingerprint', async () => {
      const { path, secret, line } = theirKey(options, PASSPHRASE);
      const [{ key, name }] = await readKeys(secret, PASSPHRASE);
      expect(await readKeys(bytes(line))).toEqual([{ key: publicHalf(key), name: NAME }]);
      expect(text(await writeKey(key, 'openssh', { public: true, name }))).toBe(line);
      expect(keygen('-l', '-f', path).split(' ')[1]).toBe(fingerprintOf(key));
      expect(await keyIn(keygen('-e', '-f', `${path}.pub`))).toEqual(publicHalf(key));

      // Their tool rewrites our file with no passphrase, so the private half has passed through it.
      const locked = file(
        await writeKey(key, 'openssh', { name, protection: { passphrase: PASSPHRASE, random, cost: 2 } }),
      );
      expect(await refusal(readFileSync(locked))).toBe('key-passphrase-needed');
      keygen('-p', '-P', PASSPHRASE, '-N', '', '-f', locked);
      expect(await readKeys(bytes(readFileSync(locked)))).toEqual([{ key, name: NAME }]);

      const message = file('Rehearsal moves to Tuesday.');
      keygen('-Y', 'sign', '-n', 'file', '-f', file(await writeKey(key, 'openssh')), message);
      const verify = ['-Y', 'verify', '-n', 'file', '-I', 'ada', '-f', file(`ada ${line}`), '-s', `${message}.sig`];
      expect(text(run('ssh-keygen', verify, readFileSync(message)))).toContain('Good "file" signature');
    });
  },
);

test.each(['aes256-ctr', 'aes128-cbc', 'aes256-gcm@openssh.com'])(
  '%s opens with its passphrase alone',
  async (cipher) => {
    const { secret, line } = theirKey(`-t ed25519 -Z ${cipher}`, PASSPHRASE);
    expect(publicHalf(await keyIn(secret, { passphrase: PASSPHRASE }))).toEqual(await keyIn(line));
    expect(await refusal(secret, { passphrase: 'another' })).toBe('key-passphrase-wrong');
  },
);

test('a cipher that is not supported is named as such', async () => {
  expect(await refusal(theirKey('-t ed25519 -Z 3des-cbc', PASSPHRASE).secret)).toBe('key-cipher-unknown');
});

test('stretching lets other work run after every round', async () => {
  let pauses = 0;
  await keyIn(theirKey('-t ed25519', PASSPHRASE).secret, { passphrase: PASSPHRASE, pause: async () => void pauses++ });
  // Two rounds for each of two blocks, and one after the key.
  expect(pauses).toBe(5);
});

test('a certificate gives its key', async () => {
  const { path, line } = theirKey('-t ecdsa');
  keygen('-s', theirKey('-t ed25519').path, '-I', 'ada', `${path}.pub`);
  expect(await keyIn(readFileSync(`${path}-cert.pub`))).toEqual(await keyIn(line));
});

test.each(['ed25519', 'prime256v1'])('a security key on %s has their fingerprint', async (curve) => {
  const key = { type: 'security-key', key: publicHalf(generateKey(curve, random)), application: 'ssh:' };
  const line = await writeKey(key, 'openssh');
  expect(keygen('-l', '-f', file(line))).toMatch(`${fingerprintOf(key)} no comment (`);
  expect(await keyIn(line)).toEqual(key);
});

test('allowed_signers and authorized_keys give names, and leave out an authority', async () => {
  const keys = Array.from({ length: 7 }, () => generateKey('ed25519', random));
  const [a, b, c, d, e, f, g] = await Promise.all(
    keys.map(async (key) => text(await writeKey(key, 'openssh', { public: true })).trim()),
  );
  const lines = [
    `# retired: ${f}`,
    `ada@example.org ${a}`,
    `ben@example.org,b@example.org namespaces="git,file",valid-after="20240101" ${b} laptop`,
    `"Cleo Park" ${c}`,
    `no-pty,command="echo a b" ${d} dee@desk`,
    `*@example.org cert-authority ${g}`,
    `  ${e}\teve at home`,
  ];
  const names = ['ada@example.org', 'ben@example.org,b@example.org', 'Cleo Park', 'dee@desk', 'eve at home'];
  expect(await openKeyFile(bytes(lines.join('\r\n')))).toMatchObject({
    keys: names.map((name, at) => ({ name, key: publicHalf(keys[at]) })),
    skipped: 1,
  });
});
