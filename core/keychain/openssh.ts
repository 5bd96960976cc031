import { cbc, ctr, gcm } from '@noble/ciphers/aes.js';
import { equalBytes } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { Fault } from '../errors.ts';
import { type KeyPair, secretOf } from './der-write.ts';
import { sameKey } from './fingerprint.ts';
import type { Key, NamedKey } from './key.ts';
import { ecKey, edwardsKey, orFault, rsaKey } from './make-key.ts';
import { readSshKeyFields, readSshPublicKey, SshReader, SshWriter, sshPublicKeyBlob } from './ssh-wire.ts';
import { type Protection, Stretcher } from './stretching.ts';

/** OpenSSH's private key file, as its PROTOCOL.key describes it. */

const MAGIC = utf8ToBytes('openssh-key-v1\0');
const WRITTEN_ROUNDS = 24;
const AES = /^aes(128|192|256)-(ctr|cbc|gcm@openssh\.com)$/;

async function decrypt(cipher: string, options: SshReader, file: SshReader, stretcher: Stretcher): Promise<Uint8Array> {
  const [, bits, mode] = AES.exec(cipher) ?? [];
  if (!mode) throw new Fault('key-cipher-unknown');
  const isGcm = mode.startsWith('gcm');
  const data = concatBytes(file.string(), file.bytes(isGcm ? 16 : 0));
  const keyBytes = Number(bits) / 8;
  const stretched = await stretcher.bcrypt(options.string(), options.uint32(), keyBytes + (isGcm ? 12 : 16));
  const [key, iv] = [stretched.slice(0, keyBytes), stretched.slice(keyBytes)];
  if (isGcm) return orFault('key-passphrase-wrong', () => gcm(key, iv).decrypt(data));
  const aes = mode === 'ctr' ? ctr(key, iv) : cbc(key, iv, { disablePadding: true });
  return orFault('key-damaged', () => aes.decrypt(data));
}

function readPrivateFields(fields: SshReader): Key {
  const type = fields.text();
  if (type === 'ssh-rsa') {
    const [n, e, d] = [fields.mpint(), fields.mpint(), fields.mpint(), fields.mpint()];
    return rsaKey(n, e, { d, p: fields.mpint(), q: fields.mpint() });
  }
  const key = readSshKeyFields(type, fields);
  if (key.type === 'ec') return ecKey(key.curve, { point: key.point, secret: fields.mpint() });
  if (key.type === 'edwards')
    return edwardsKey(key.curve, { point: key.point, secret: fields.string().subarray(0, 32) });
  // A security key keeps its private half. The file has only flags, a handle and a reserved field.
  fields.bytes(1);
  fields.string();
  fields.string();
  return key;
}

export async function readOpenSsh(data: Uint8Array, stretcher: Stretcher): Promise<NamedKey> {
  const file = new SshReader(data);
  if (!equalBytes(file.bytes(MAGIC.length), MAGIC)) throw new Fault('key-damaged');
  const [cipher, derivation, options] = [file.text(), file.text(), new SshReader(file.string())];
  if (file.uint32() !== 1) throw new Fault('key-damaged');
  const stated = readSshPublicKey(file.string());
  const isPlain = cipher === 'none';
  if (!isPlain && derivation !== 'bcrypt') throw new Fault('key-cipher-unknown');
  const fields = new SshReader(isPlain ? file.string() : await decrypt(cipher, options, file, stretcher));
  const [check, repeat] = [fields.uint32(), fields.uint32()];
  if (check !== repeat) throw new Fault(isPlain ? 'key-damaged' : 'key-passphrase-wrong');
  const key = readPrivateFields(fields);
  if (!sameKey(key, stated)) throw new Fault('key-halves-differ');
  return { key, name: fields.text() };
}

function privateSection(key: KeyPair, comment: string, blockBytes: number): Uint8Array {
  const blob = sshPublicKeyBlob(key);
  const check = sha256(blob).subarray(0, 4);
  const fields = new SshWriter().bytes(check).bytes(check);
  if (key.type === 'rsa') {
    const { d, qi, p, q } = secretOf(key);
    fields.string('ssh-rsa');
    for (const number of [key.n, key.e, d, qi, p, q]) fields.mpint(number);
  } else if (key.type === 'ec') {
    fields.bytes(blob).mpint(secretOf(key));
  } else {
    fields.bytes(blob).string(concatBytes(secretOf(key), key.point));
  }
  const section = fields.string(comment).finish();
  const padding = (blockBytes - (section.length % blockBytes)) % blockBytes;
  return concatBytes(
    section,
    Uint8Array.from({ length: padding }, (_, at) => at + 1),
  );
}

export async function writeOpenSsh(key: KeyPair, comment: string, lock?: Protection): Promise<Uint8Array> {
  const file = new SshWriter().bytes(MAGIC);
  let section = privateSection(key, comment, lock ? 16 : 8);
  if (lock) {
    const [salt, rounds] = [lock.random(16), lock.cost ?? WRITTEN_ROUNDS];
    const stretched = await new Stretcher(lock.passphrase, lock.pause).bcrypt(salt, rounds, 48);
    section = ctr(stretched.slice(0, 32), stretched.slice(32)).encrypt(section);
    file.string('aes256-ctr').string('bcrypt').string(new SshWriter().string(salt).uint32(rounds).finish());
  } else {
    file.string('none').string('none').string('');
  }
  return file.uint32(1).string(sshPublicKeyBlob(key)).string(section).finish();
}
