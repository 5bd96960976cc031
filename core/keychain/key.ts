/** The keys that a user can hold or check signatures with. All are plain data, so CBOR stores them as they are. */

/** By their OpenSSL names. */
export const EC_CURVES = [
  'prime192v1',
  'secp224r1',
  'prime256v1',
  'secp384r1',
  'secp521r1',
  'secp256k1',
  'brainpoolP160r1',
  'brainpoolP192r1',
  'brainpoolP224r1',
  'brainpoolP256r1',
  'brainpoolP320r1',
  'brainpoolP384r1',
  'brainpoolP512r1',
] as const;
export const EDWARDS_CURVES = ['ed25519', 'ed448'] as const;

export type EcCurve = (typeof EC_CURVES)[number];
export type EdwardsCurve = (typeof EDWARDS_CURVES)[number];

export interface EcKey {
  type: 'ec';
  curve: EcCurve;
  /** Uncompressed, and checked to lie on the curve. */
  point: Uint8Array;
  /** Big-endian, as long as the curve's order. */
  secret?: Uint8Array;
}

export interface EdwardsKey {
  type: 'edwards';
  curve: EdwardsCurve;
  point: Uint8Array;
  /** The seed of RFC 8032. */
  secret?: Uint8Array;
}

/** Every number is big-endian, with no leading zero. */
export interface RsaKey {
  type: 'rsa';
  n: Uint8Array;
  e: Uint8Array;
  secret?: Record<'d' | 'p' | 'q' | 'dp' | 'dq' | 'qi', Uint8Array>;
}

/** For HS tokens. */
export interface SharedSecret {
  type: 'shared';
  secret: Uint8Array;
}

/** The public half of an SSH key that lives on a security key. */
export interface SecurityKey {
  type: 'security-key';
  key: EcKey | EdwardsKey;
  application: string;
}

export interface OpenPgpKey {
  type: 'openpgp';
  /** One transferable public key, with its subkeys and signatures. */
  packets: Uint8Array;
  /** In upper-case hex: the primary key's, then its subkeys'. */
  fingerprints: string[];
}

export interface MinisignKey {
  type: 'minisign';
  keyId: Uint8Array;
  point: Uint8Array;
}

export interface NostrKey {
  type: 'nostr';
  /** The x coordinate alone, as in BIP-340. */
  point: Uint8Array;
}

/** Stands in for a key, which a Bitcoin signature yields by recovery. */
export interface BitcoinAddress {
  type: 'bitcoin';
  address: string;
}

export type Key =
  EcKey | EdwardsKey | RsaKey | SharedSecret | SecurityKey | OpenPgpKey | MinisignKey | NostrKey | BitcoinAddress;

/** A key as a file or the keychain gives it. */
export interface NamedKey {
  key: Key;
  /** Untrusted, if it is from a file: a comment, a user id, a subject. May be empty. */
  name: string;
}
