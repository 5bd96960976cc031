import { Fault } from '../errors.ts';
import { HASHES, unshared, WEB_HASHES } from './hashes.ts';
import { keyToJwk } from './jwk.ts';
import type { RsaKey } from './key.ts';
import { bitLength } from './numbers.ts';
import type { SignatureOptions } from './signatures.ts';

async function webKey(key: RsaKey, use: 'sign' | 'verify', options: SignatureOptions): Promise<CryptoKey> {
  const hash = WEB_HASHES[options.hash ?? 'sha256'];
  if (!hash) throw new Fault('key-unsuited');
  const name = options.padding === 'pss' ? 'RSA-PSS' : 'RSASSA-PKCS1-v1_5';
  const jwk = keyToJwk(key, { public: use === 'verify' });
  return crypto.subtle.importKey('jwk', jwk, { name, hash }, false, [use]).catch(refuse);
}

function refuse(): never {
  throw new Fault('key-unsuited');
}

export async function signRsa(key: RsaKey, data: Uint8Array, options: SignatureOptions): Promise<Uint8Array> {
  const signer = await webKey(key, 'sign', options);
  const algorithm = { name: signer.algorithm.name, saltLength: HASHES[options.hash ?? 'sha256'].outputLen };
  return new Uint8Array(await crypto.subtle.sign(algorithm, signer, unshared(data)).catch(refuse));
}

export async function verifyRsa(
  key: RsaKey,
  data: Uint8Array,
  signature: Uint8Array,
  options: SignatureOptions,
): Promise<boolean> {
  const verifier = await webKey(key, 'verify', options);
  const hashBytes = HASHES[options.hash ?? 'sha256'].outputLen;
  const holds = (saltLength: number): Promise<boolean> =>
    crypto.subtle
      .verify({ name: verifier.algorithm.name, saltLength }, verifier, unshared(signature), unshared(data))
      .catch(() => false);
  // JOSE's salt is as long as the hash, and OpenSSL's as long as fits.
  const longestSalt = Math.ceil((bitLength(key.n) - 1) / 8) - hashBytes - 2;
  return (await holds(hashBytes)) || (options.padding === 'pss' && holds(longestSalt));
}
