import { utf8ToBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { Fault } from '../errors.ts';
import { writeOpenPgpArmor, writePem } from './armor.ts';
import { type KeyPair, writePkcs8, writePoint, writeSec1, writeSpki } from './der-write.ts';
import { encryptPkcs8 } from './encrypted-der.ts';
import { fingerprintOf } from './fingerprint.ts';
import { type KeyFormat, type PointForm, takesPassphrase } from './format-names.ts';
import { formatsFor } from './formats.ts';
import { hasSecret } from './halves.ts';
import { keyToJwk } from './jwk.ts';
import type { Key } from './key.ts';
import { writeMinisign } from './one-line-keys.ts';
import { writeOpenSsh } from './openssh.ts';
import { sshKeyType, sshPublicKeyBlob } from './ssh-wire.ts';
import type { Protection } from './stretching.ts';
import { cleanName } from './text.ts';

export interface WriteOptions {
  /** Leaves out the private half. PKCS #8 and SEC 1 then give SPKI, as OpenSSL's `-pubout` does. */
  public?: boolean | undefined;
  /** DER in place of PEM. */
  der?: boolean | undefined;
  point?: PointForm | undefined;
  /** OpenSSH's comment, and a JWK's `kid`. */
  name?: string | undefined;
  /** Encrypts a private key. */
  protection?: Protection | undefined;
}

const framed = (label: string, data: Uint8Array, { der }: WriteOptions): string | Uint8Array =>
  der ? data : writePem(label, data);

function writeJwk(key: Key, isPublic: boolean, name: string): string {
  return `${JSON.stringify({ ...keyToJwk(key, { public: isPublic }), ...(name && { kid: name }) }, null, 2)}\n`;
}

function writePublic(key: Key, format: KeyFormat, name: string, options: WriteOptions): string | Uint8Array {
  if (format === 'jwk') return writeJwk(key, true, name);
  if (format === 'openssh') return `${`${sshKeyType(key)} ${base64.encode(sshPublicKeyBlob(key))} ${name}`.trim()}\n`;
  if (format === 'spki') return framed('PUBLIC KEY', writeSpki(key as KeyPair, options.point), options);
  if (key.type === 'ec' || key.type === 'edwards') return writePoint(key, options.point);
  if (key.type === 'openpgp') return writeOpenPgpArmor(key.packets);
  if (key.type === 'minisign')
    return `untrusted comment: minisign public key ${fingerprintOf(key)}\n${writeMinisign(key)}\n`;
  return `${fingerprintOf(key)}\n`;
}

async function writePrivate(
  key: Key,
  format: KeyFormat,
  name: string,
  options: WriteOptions,
): Promise<string | Uint8Array> {
  const { protection, point } = options;
  if (protection && !takesPassphrase(format)) throw new Fault('key-format-unprotected');
  if (format === 'jwk') return writeJwk(key, false, name);
  if (format === 'raw' && 'secret' in key && key.secret instanceof Uint8Array) return key.secret;
  if (format === 'sec1' && key.type === 'ec') return framed('EC PRIVATE KEY', writeSec1(key, point), options);
  if (format === 'openssh')
    return writePem('OPENSSH PRIVATE KEY', await writeOpenSsh(key as KeyPair, name, protection), 70);
  const plain = writePkcs8(key as KeyPair, point);
  if (!protection) return framed('PRIVATE KEY', plain, options);
  return framed('ENCRYPTED PRIVATE KEY', await encryptPkcs8(plain, protection), options);
}

/** Gives the file's bytes, with the private half where the key and the format have one. Throws a `Fault` otherwise. */
export async function writeKey(key: Key, wanted: KeyFormat, options: WriteOptions = {}): Promise<Uint8Array> {
  const isPrivateFormat = wanted === 'pkcs8' || wanted === 'sec1';
  const isPublic = options.public || wanted === 'spki' || !hasSecret(key);
  if (isPublic && isPrivateFormat && !options.public) throw new Fault('key-public-only');
  const format = isPublic && isPrivateFormat ? 'spki' : wanted;
  if (!formatsFor(key, isPublic ? 'public' : 'private').includes(format)) throw new Fault('key-format-unsuited');
  const name = cleanName(options.name ?? '');
  const written = isPublic ? writePublic(key, format, name, options) : await writePrivate(key, format, name, options);
  return typeof written === 'string' ? utf8ToBytes(written) : written;
}
