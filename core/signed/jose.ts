import { utf8ToBytes } from '@noble/hashes/utils.js';
import { base64urlnopad } from '@scure/base';
import * as v from 'valibot';
import type { EcCurve, Key } from '../keychain/key.ts';
import type { HashName, SignatureOptions } from '../keychain/signatures.ts';
import { textOf } from './encoding.ts';
import { decoded } from './format.ts';

export interface Algorithm {
  fits(key: Key): boolean;
  options: SignatureOptions;
}

const ecdsa = (curve: EcCurve, hash: HashName): Algorithm => ({
  fits: (key) => key.type === 'ec' && key.curve === curve,
  options: { hash, encoding: 'raw' },
});

const family = (name: string, type: Key['type'], options: SignatureOptions = {}): [string, Algorithm][] =>
  (['256', '384', '512'] as const).map((bits) => [
    name + bits,
    { fits: (key) => key.type === type, options: { ...options, hash: `sha${bits}` } },
  ]);

/** A token's `alg` only picks among those that fit a key. For signing, the first that fits is the default. */
export const ALGORITHMS: ReadonlyMap<string, Algorithm> = new Map([
  ...family('HS', 'shared'),
  ...family('RS', 'rsa'),
  ...family('PS', 'rsa', { padding: 'pss' }),
  ['ES256', ecdsa('prime256v1', 'sha256')],
  ['ES384', ecdsa('secp384r1', 'sha384')],
  ['ES512', ecdsa('secp521r1', 'sha512')],
  ['ES256K', ecdsa('secp256k1', 'sha256')],
  ['EdDSA', { fits: (key) => key.type === 'edwards', options: {} }],
  ['Ed25519', { fits: (key) => key.type === 'edwards' && key.curve === 'ed25519', options: {} }],
]);

export const toPart = (data: Uint8Array | string): string =>
  base64urlnopad.encode(typeof data === 'string' ? utf8ToBytes(data) : data);

export const fromPart = (part: string): Uint8Array => decoded(() => base64urlnopad.decode(part));

export const readHeader = <T>(schema: v.GenericSchema<unknown, T>, part: string): T =>
  decoded(() => v.parse(schema, JSON.parse(textOf(fromPart(part)) ?? '')));

export function jsonObject(text: string | null): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text ?? '');
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? { ...value } : undefined;
  } catch {
    return undefined;
  }
}
