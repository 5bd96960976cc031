import type { Obstacle } from '../verdict.ts';

/** Work for the OpenPGP library. */
export interface OpenPgpJob<Data = Uint8Array> {
  /** One transferable public key. */
  key: Data;
  /** One signature packet, which names that key or one of its subkeys. */
  signature: Data;
  /** Guesses at the signed data, in the order to try them. */
  readings: Data[];
}

export interface OpenPgpMatch {
  outcome: 'valid';
  reading: number;
  /** The fingerprint of the subkey that signed, if one did. */
  subkey: string | null;
  algorithm: string;
  signedAt: number;
  expiresAt: number | null;
  keyExpiresAt: number | null;
  revoked: boolean;
  weakHash: boolean;
  weakKey: boolean;
}

export type OpenPgpResult = OpenPgpMatch | { outcome: 'mismatch' } | { outcome: 'cannot-check'; obstacle: Obstacle };

/** Gives null if the work ran out of time, and throws if it could not be started. */
export type CheckOpenPgp = (job: OpenPgpJob) => Promise<OpenPgpResult | null>;
