import { ed25519 } from '@noble/curves/ed25519.js';
import { type Context, labelled } from './contexts.ts';

export const SIGNATURE_BYTES = 64;

export const signingPublicKey = (secret: Uint8Array): Uint8Array => ed25519.getPublicKey(secret);

export const sign = (context: Context, data: Uint8Array, secret: Uint8Array): Uint8Array =>
  ed25519.sign(labelled(context, data), secret);

/**
 * The one verifier, since libraries differ on odd signatures and replicas must agree. Without ZIP-215
 * it refuses non-canonical points and small-order keys, and checks RFC 8032's cofactored equation.
 */
export const verify = (context: Context, data: Uint8Array, signature: Uint8Array, publicKey: Uint8Array): boolean =>
  ed25519.verify(signature, labelled(context, data), publicKey, { zip215: false });
