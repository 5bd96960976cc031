import { equalBytes } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { Fault } from '../../errors.ts';
import { curveBytes } from '../../keychain/curve-names.ts';
import { readSshBlob } from '../../keychain/find-in-lines.ts';
import { digest, type HashName } from '../../keychain/hashes.ts';
import type { Key } from '../../keychain/key.ts';
import { padded } from '../../keychain/numbers.ts';
import { signBytes } from '../../keychain/signatures.ts';
import { SshReader, SshWriter, sshKeyType, sshPublicKeyBlob } from '../../keychain/ssh-wire.ts';
import { readArmor, readBase64 } from '../armor.ts';
import { readTextFile, wrapped } from '../encoding.ts';
import { type Check, decoded, type Finding, type Format, Unreadable } from '../format.ts';
import { firstThatHolds, type Reading, readingsOf } from '../readings.ts';
import { broughtSigner, holds, keyCaveats } from '../signers.ts';

/** OpenSSH's PROTOCOL.sshsig, and PROTOCOL.u2f for security keys. */

const MAGIC = utf8ToBytes('SSHSIG');
const RSA_HASHES = new Map<string, HashName>([
  ['rsa-sha2-256', 'sha256'],
  ['rsa-sha2-512', 'sha512'],
]);
const CURVE_HASHES: Record<string, HashName> = { secp384r1: 'sha384', secp521r1: 'sha512' };

interface Signature {
  key: Key;
  namespace: Uint8Array;
  hash: 'sha256' | 'sha512';
  algorithm: string;
  holds(signed: Uint8Array): Promise<boolean>;
}

const hashFor = (key: Key, algorithm: string): HashName =>
  RSA_HASHES.get(algorithm) ?? ((key.type === 'ec' && CURVE_HASHES[key.curve]) || 'sha256');

async function signedData(
  namespace: Uint8Array | string,
  hash: Signature['hash'],
  data: Uint8Array,
): Promise<Uint8Array> {
  return new SshWriter()
    .bytes(MAGIC)
    .string(namespace)
    .string('')
    .string(hash)
    .string(await digest(hash, data))
    .finish();
}

function plainSignature(key: Key, blob: Uint8Array): Uint8Array {
  if (key.type === 'rsa') return padded(blob, key.n.length) ?? blob;
  if (key.type !== 'ec') return blob;
  const reader = new SshReader(blob);
  const [r, s] = [reader.mpint(), reader.mpint()].map((half) => padded(half, curveBytes(key.curve)));
  reader.end();
  if (!r || !s) throw new Unreadable('malformed');
  return concatBytes(r, s);
}

function readSignature(bytes: Uint8Array): Signature {
  const outer = new SshReader(bytes);
  if (!equalBytes(outer.bytes(MAGIC.length), MAGIC)) throw new Unreadable('malformed');
  if (outer.uint32() !== 1) throw new Unreadable('unsupported');
  const key = readSshBlob(outer.string());
  const [namespace, , hash, inner] = [outer.string(), outer.string(), outer.text(), new SshReader(outer.string())];
  outer.end();
  const algorithm = inner.text();
  const fits = key.type === 'rsa' ? RSA_HASHES.has(algorithm) : algorithm === sshKeyType(key);
  if (!fits || (hash !== 'sha256' && hash !== 'sha512')) throw new Unreadable('unsupported');
  const plainKey = key.type === 'security-key' ? key.key : key;
  const signature = plainSignature(plainKey, inner.string());
  // A security key signs its application, its flags and its counter too.
  const prefix = key.type === 'security-key' && concatBytes(sha256(utf8ToBytes(key.application)), inner.bytes(5));
  inner.end();
  const options = { hash: hashFor(key, algorithm), encoding: 'raw' } as const;
  return {
    key,
    namespace,
    hash,
    algorithm,
    holds: (signed) => holds(plainKey, prefix ? concatBytes(prefix, sha256(signed)) : signed, signature, options),
  };
}

async function checkLines(lines: string[], data: readonly Reading[], check: Check): Promise<Finding> {
  const signature = decoded(() => readSignature(readBase64(lines.join(''))));
  const { key, namespace, hash, algorithm } = signature;
  const details: Finding['details'] = [
    { name: 'namespace', value: new TextDecoder().decode(namespace), signed: true },
    { name: 'algorithm', value: algorithm, signed: true },
  ];
  const reading = await firstThatHolds(data, async (bytes) =>
    signature.holds(await signedData(namespace, hash, bytes)),
  );
  if (!reading || (check.namespace !== undefined && check.namespace !== details[0]?.value))
    return { outcome: 'mismatch', details };
  const { text, repairs } = reading;
  return {
    outcome: 'valid',
    signer: await broughtSigner(key, check),
    text,
    repairs,
    caveats: keyCaveats(key),
    details,
  };
}

export const sshsig: Format = {
  async checkBlock(block, check) {
    const { message, opened, joined, margin, signature } = readArmor(block);
    if (!opened && !message.trim()) throw new Unreadable('text-needed');
    return checkLines(signature, readingsOf(message, margin, joined), check);
  },
  async checkDetached(signature, data, check) {
    const text = readTextFile(signature)?.trim() ?? '';
    return /BEGIN\sSSH\sSIGNATURE/.test(text) ? checkLines(readArmor(text).signature, data, check) : undefined;
  },
};

export const signsSsh = (key: Key): boolean => sshKeyType(key) !== undefined;

/** Gives the signature alone, as `ssh-keygen -Y sign` writes it. */
export async function signSsh(data: Uint8Array, key: Key, namespace = 'file'): Promise<string> {
  const algorithm = key.type === 'rsa' ? 'rsa-sha2-512' : sshKeyType(key);
  if (!algorithm) throw new Fault('sign-key-unfit');
  const plain = await signBytes(key, await signedData(namespace, 'sha512', data), {
    hash: hashFor(key, algorithm),
    encoding: 'raw',
  });
  const half = plain.length / 2;
  const blob =
    key.type === 'ec' ? new SshWriter().mpint(plain.subarray(0, half)).mpint(plain.subarray(half)).finish() : plain;
  const signature = new SshWriter().string(algorithm).string(blob).finish();
  const outer = new SshWriter().bytes(MAGIC).uint32(1).string(sshPublicKeyBlob(key)).string(namespace).string('');
  const body = wrapped(base64.encode(outer.string('sha512').string(signature).finish()), 70);
  return `-----BEGIN SSH SIGNATURE-----\n${body}\n-----END SSH SIGNATURE-----`;
}
