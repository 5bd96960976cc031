/** Apart from the code that reads and writes them, so that the screens can use them without it. */

/** `native` is the one form that an OpenPGP, minisign or Nostr key or a Bitcoin address has. */
export const KEY_FORMATS = ['pkcs8', 'sec1', 'spki', 'openssh', 'jwk', 'raw', 'native'] as const;
export const POINT_FORMS = ['uncompressed', 'compressed', 'hybrid'] as const;
/** A `secret` is a shared one. */
export const RAW_KINDS = ['private', 'public', 'secret'] as const;

export type KeyFormat = (typeof KEY_FORMATS)[number];
export type PointForm = (typeof POINT_FORMS)[number];
export type RawKind = (typeof RAW_KINDS)[number];

export const takesPassphrase = (format: KeyFormat): boolean => format === 'pkcs8' || format === 'openssh';
export const takesDer = (format: KeyFormat): boolean => format === 'pkcs8' || format === 'sec1' || format === 'spki';
