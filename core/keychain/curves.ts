import { type WeierstrassPointCons, weierstrass } from '@noble/curves/abstract/weierstrass.js';
import { ed448 } from '@noble/curves/ed448.js';
import { ed25519 } from '@noble/curves/ed25519.js';
import { brainpoolP256r1, brainpoolP384r1, brainpoolP512r1 } from '@noble/curves/misc.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { CURVE_PARAMETERS } from './curve-parameters.ts';
import type { EcCurve } from './key.ts';

export const EDWARDS = { ed25519, ed448 };

const SHIPPED = {
  prime256v1: p256,
  secp384r1: p384,
  secp521r1: p521,
  secp256k1,
  brainpoolP256r1,
  brainpoolP384r1,
  brainpoolP512r1,
};

const built = new Map<EcCurve, WeierstrassPointCons<bigint>>();

/** Built on first use, since the worker starts often and seldom needs these. */
export function pointsOf(curve: EcCurve): WeierstrassPointCons<bigint> {
  if (curve in SHIPPED) return SHIPPED[curve as keyof typeof SHIPPED].Point;
  const points = built.get(curve) ?? weierstrass(CURVE_PARAMETERS[curve as keyof typeof CURVE_PARAMETERS]);
  built.set(curve, points);
  return points;
}
