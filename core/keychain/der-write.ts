import { concatBytes } from '@noble/curves/utils.js';
import { Fault } from '../errors.ts';
import { CURVE_FACTS, curveBytes } from './curve-names.ts';
import { der } from './der.ts';
import type { PointForm } from './format-names.ts';
import type { EcKey, EdwardsKey, RsaKey } from './key.ts';

export const EC_PUBLIC_KEY = '1.2.840.10045.2.1';
export const RSA_ENCRYPTION = '1.2.840.113549.1.1.1';

export type KeyPair = EcKey | EdwardsKey | RsaKey;

/** An Edwards point has only one form. */
export function writePoint(key: EcKey | EdwardsKey, form: PointForm = 'uncompressed'): Uint8Array {
  if (key.type === 'edwards' || form === 'uncompressed') return key.point;
  const parity = (key.point.at(-1) ?? 0) & 1;
  if (form === 'hybrid') return concatBytes(Uint8Array.of(6 + parity), key.point.subarray(1));
  return concatBytes(Uint8Array.of(2 + parity), key.point.subarray(1, 1 + curveBytes(key.curve)));
}

export function secretOf<Secret>(key: { secret?: Secret }): Secret {
  if (!key.secret) throw new Fault('key-public-only');
  return key.secret;
}

function algorithm(key: KeyPair): Uint8Array {
  if (key.type === 'rsa') return der.sequence(der.oid(RSA_ENCRYPTION), der.null());
  const curve = der.oid(CURVE_FACTS[key.curve].oid);
  return key.type === 'ec' ? der.sequence(der.oid(EC_PUBLIC_KEY), curve) : der.sequence(curve);
}

export function writeSpki(key: KeyPair, form?: PointForm): Uint8Array {
  const inner = key.type === 'rsa' ? der.sequence(der.integer(key.n), der.integer(key.e)) : writePoint(key, form);
  return der.sequence(algorithm(key), der.bits(inner));
}

const ecPrivateKey = (key: EcKey, form: PointForm | undefined, ...parameters: Uint8Array[]): Uint8Array =>
  der.sequence(
    der.integer(1),
    der.octets(secretOf(key)),
    ...parameters,
    der.explicit(1, der.bits(writePoint(key, form))),
  );

export const writeSec1 = (key: EcKey, form?: PointForm): Uint8Array =>
  ecPrivateKey(key, form, der.explicit(0, der.oid(CURVE_FACTS[key.curve].oid)));

function privateKey(key: KeyPair, form?: PointForm): Uint8Array {
  if (key.type === 'ec') return ecPrivateKey(key, form);
  if (key.type === 'edwards') return der.octets(secretOf(key));
  const { d, p, q, dp, dq, qi } = secretOf(key);
  return der.sequence(...[0, key.n, key.e, d, p, q, dp, dq, qi].map(der.integer));
}

export const writePkcs8 = (key: KeyPair, form?: PointForm): Uint8Array =>
  der.sequence(der.integer(0), algorithm(key), der.octets(privateKey(key, form)));
