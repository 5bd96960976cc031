import * as v from 'valibot';
import { CURVES } from '../keychain/curve-names.ts';
import { KEY_FORMATS, type KeyFormat, POINT_FORMS, RAW_KINDS } from '../keychain/format-names.ts';
import { MAX_PASSPHRASE_LENGTH } from '../keychain/limits.ts';
import { id, name, text } from './fields.ts';

const curve = v.picklist(CURVES);
const passphrase = v.optional(v.pipe(text(MAX_PASSPHRASE_LENGTH), v.minLength(1)));

const keyFile = {
  /** In base64. The handler checks the length, so that a large file gets its own fault. */
  file: v.string(),
  passphrase,
  raw: v.optional(v.object({ curve: v.optional(curve), kind: v.picklist(RAW_KINDS) })),
  /** For text from a page, which must not be able to plant a key to sign with. */
  publicOnly: v.optional(v.boolean()),
};

export const KEYCHAIN_REQUESTS = {
  /** The user's Coterie key comes first. */
  listKeys: v.object({}),
  /** How many saved keys cannot be read, and are missing from the list. */
  countDamagedKeys: v.object({}),
  forgetDamagedKeys: v.object({}),
  /** What `importKeys` would save. Changes nothing. */
  previewKeys: v.object(keyFile),
  /** Saves all or none. `name` goes to a lone key and to those that have none; a saved key keeps its own. */
  importKeys: v.object({ ...keyFile, name: v.optional(text(1000)) }),
  generateKey: v.object({ curve, name }),
  renameKey: v.object({ id, name }),
  markKey: v.object({ id, checked: v.boolean() }),
  removeKey: v.object({ id }),
  exportKey: v.object({
    id,
    half: v.picklist(['public', 'private']),
    format: v.picklist(KEY_FORMATS),
    der: v.optional(v.boolean()),
    point: v.optional(v.picklist(POINT_FORMS)),
    passphrase,
  }),
} as const;

/** Holds no secret. */
export interface KeyView {
  id: string;
  name: string;
  /** Such as "Ed25519" or "OpenPGP". */
  kind: string;
  fingerprint: string;
  safetyNumber: string;
  /** The signing key of the user's identity. */
  isIdentity: boolean;
  hasSecret: boolean;
  weak: boolean;
  checked: boolean;
  /** A contact's key that linked devices are not sent. */
  tooLargeToShare: boolean;
  /** Whether its public half can be written compressed or hybrid. */
  hasPointForms: boolean;
  formats: Record<'public' | 'private', KeyFormat[]>;
}

export interface ImportView {
  keys: KeyView[];
  /** How many of them were not saved before. */
  fresh: number;
  /** How many more the file has, of a kind that cannot be used. */
  skipped: number;
  /** A raw private key was too short, and zeros were put before it. It may have been cut off instead. */
  padded: boolean;
}

export interface KeychainValues {
  listKeys: KeyView[];
  countDamagedKeys: number;
  previewKeys: ImportView;
  importKeys: ImportView;
  generateKey: KeyView;
  /** In base64. */
  exportKey: { file: string };
}

/** Those that do no harm when sent again after the worker has ended. */
export const KEYCHAIN_REPEATABLE = [
  'listKeys',
  'countDamagedKeys',
  'forgetDamagedKeys',
  'previewKeys',
  'importKeys',
  'renameKey',
  'markKey',
  'removeKey',
  'exportKey',
] as const;
