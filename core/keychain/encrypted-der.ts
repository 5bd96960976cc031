import { cbc } from '@noble/ciphers/aes.js';
import { md5 } from '@noble/hashes/legacy.js';
import { sha224, sha512_224, sha512_256 } from '@noble/hashes/sha2.js';
import { concatBytes, hexToBytes } from '@noble/hashes/utils.js';
import des from 'des.js';
import { Fault } from '../errors.ts';
import { DerReader, der, TAG } from './der.ts';
import { orFault } from './make-key.ts';
import { type Pbkdf2Hash, type Protection, Stretcher } from './stretching.ts';

const PBES2 = '1.2.840.113549.1.5.13';
const PBKDF2 = '1.2.840.113549.1.5.12';
const SCRYPT = '1.3.6.1.4.1.11591.4.11';
const HMAC_SHA256 = '1.2.840.113549.2.9';
const AES_256_CBC = '2.16.840.1.101.3.4.1.42';
const WRITTEN_ITERATIONS = 600_000;
/** Room for the largest RSA key. */
const MAX_ENCRYPTED_BYTES = 16_384;

const HMACS: Record<string, Pbkdf2Hash> = {
  '1.2.840.113549.2.7': 'SHA-1',
  '1.2.840.113549.2.8': sha224,
  [HMAC_SHA256]: 'SHA-256',
  '1.2.840.113549.2.10': 'SHA-384',
  '1.2.840.113549.2.11': 'SHA-512',
  '1.2.840.113549.2.12': sha512_224,
  '1.2.840.113549.2.13': sha512_256,
};

interface Cipher {
  name: string;
  oid: string;
  keyBytes: number;
  blockBytes: number;
  decrypt(key: Uint8Array, iv: Uint8Array, data: Uint8Array): Uint8Array;
}

const aes = (bits: number, oid: string): Cipher => ({
  name: `AES-${bits}-CBC`,
  oid,
  keyBytes: bits / 8,
  blockBytes: 16,
  decrypt: (key, iv, data) => cbc(key, iv).decrypt(data),
});

/** Read only: `openssl req` still writes it. */
const TRIPLE_DES: Cipher = {
  name: 'DES-EDE3-CBC',
  oid: '1.2.840.113549.3.7',
  keyBytes: 24,
  blockBytes: 8,
  decrypt(key, iv, data) {
    const cipher = des.CBC.instantiate(des.EDE).create({ type: 'decrypt', key, iv });
    return Uint8Array.from([...cipher.update(data), ...cipher.final()]);
  },
};

const CIPHERS = [
  aes(128, '2.16.840.1.101.3.4.1.2'),
  aes(192, '2.16.840.1.101.3.4.1.22'),
  aes(256, AES_256_CBC),
  TRIPLE_DES,
];

/** Nothing authenticates these files: a wrong passphrase shows as bad padding, or as something that is not DER. */
async function open(
  cipher: Cipher,
  iv: Uint8Array,
  data: Uint8Array,
  key: () => Promise<Uint8Array>,
): Promise<DerReader> {
  if (iv.length !== cipher.blockBytes || data.length > MAX_ENCRYPTED_BYTES) throw new Fault('key-damaged');
  if (data.length === 0 || data.length % cipher.blockBytes !== 0) throw new Fault('key-cut-off');
  const secret = await key();
  try {
    const plain = new DerReader(cipher.decrypt(secret, iv, data));
    const fields = plain.enter();
    if (plain.rest.length === 0 && fields.nextTag === TAG.integer) return fields;
  } catch {
    // The same fault as below.
  }
  throw new Fault('key-passphrase-wrong');
}

function stretch(derivation: DerReader, length: number, stretcher: Stretcher): Promise<Uint8Array> {
  const kind = derivation.oid([PBKDF2, SCRYPT]);
  if (!kind) throw new Fault('key-cipher-unknown');
  const parameters = derivation.enter();
  const [salt, cost] = [parameters.take(TAG.octets), parameters.count()];
  if (kind === SCRYPT) return stretcher.scrypt(salt, { N: cost, r: parameters.count(), p: parameters.count() }, length);
  parameters.optional(TAG.integer);
  const hash = parameters.nextTag === undefined ? 'SHA-1' : HMACS[parameters.enter().oid(Object.keys(HMACS)) ?? ''];
  if (!hash) throw new Fault('key-cipher-unknown');
  return stretcher.pbkdf2(hash, salt, cost, length);
}

export function isEncryptedPkcs8(fields: DerReader): boolean {
  const [first, second] = fields.peekTags(2);
  return first === TAG.sequence && second === TAG.octets;
}

/** PBES2, of RFC 8018 and RFC 7914. Gives the fields of the key inside. */
export function decryptPkcs8(fields: DerReader, stretcher: Stretcher): Promise<DerReader> {
  const algorithm = fields.enter();
  if (!algorithm.oid([PBES2])) throw new Fault('key-cipher-unknown');
  const parameters = algorithm.enter();
  const [derivation, scheme] = [parameters.enter(), parameters.enter()];
  const oid = scheme.oid(CIPHERS.map((known) => known.oid));
  const cipher = CIPHERS.find((known) => known.oid === oid);
  if (!cipher) throw new Fault('key-cipher-unknown');
  const key = (): Promise<Uint8Array> => stretch(derivation, cipher.keyBytes, stretcher);
  return open(cipher, scheme.take(TAG.octets), fields.take(TAG.octets), key);
}

/** OpenSSL's older way, named in a `DEK-Info` header, with a key from EVP_BytesToKey. */
export function decryptPem(dekInfo: string, data: Uint8Array, stretcher: Stretcher): Promise<DerReader> {
  const [name = '', ivHex = ''] = dekInfo.split(',');
  const cipher = CIPHERS.find((known) => known.name === name.toUpperCase());
  if (!cipher) throw new Fault('key-cipher-unknown');
  const iv = orFault('key-damaged', () => hexToBytes(ivHex));
  return open(cipher, iv, data, async () => {
    const salted = concatBytes(stretcher.spend(0), iv.subarray(0, 8));
    const first = md5(salted);
    return concatBytes(first, md5(concatBytes(first, salted))).slice(0, cipher.keyBytes);
  });
}

export async function encryptPkcs8(plain: Uint8Array, protection: Protection): Promise<Uint8Array> {
  const { passphrase, random, cost = WRITTEN_ITERATIONS } = protection;
  const [salt, iv] = [random(16), random(16)];
  const key = await new Stretcher(passphrase).pbkdf2('SHA-256', salt, cost, 32);
  const hmac = der.sequence(der.oid(HMAC_SHA256), der.null());
  const derivation = der.sequence(der.oid(PBKDF2), der.sequence(der.octets(salt), der.integer(cost), hmac));
  const scheme = der.sequence(der.oid(AES_256_CBC), der.octets(iv));
  const algorithm = der.sequence(der.oid(PBES2), der.sequence(derivation, scheme));
  return der.sequence(algorithm, der.octets(cbc(key, iv).encrypt(plain)));
}
