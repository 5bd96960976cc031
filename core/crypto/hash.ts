import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { encode } from '../codec.ts';
import { type Context, labelled } from './contexts.ts';

export const hash = (context: Context, data: Uint8Array): Uint8Array => sha256(labelled(context, data));

/** A 32-byte key by HKDF-SHA-256, with no salt. */
export const derive = (context: Context, secret: Uint8Array, ...details: unknown[]): Uint8Array =>
  hkdf(sha256, secret, undefined, labelled(context, encode(details)), 32);
