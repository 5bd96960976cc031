import { invert } from '@noble/curves/abstract/modular.js';
import { concatBytes, equalBytes } from '@noble/curves/utils.js';
import { Fault, type FaultCode } from '../errors.ts';
import { type Curve, curveBytes, isEdwards } from './curve-names.ts';
import { EDWARDS, pointsOf } from './curves.ts';
import type { EcCurve, EcKey, EdwardsCurve, EdwardsKey, RsaKey, SharedSecret } from './key.ts';
import { MAX_RSA_BITS, MAX_SHARED_SECRET_BYTES, MIN_RSA_BITS } from './limits.ts';
import { bitLength, fromNumber, padded, toNumber, withoutLeadingZeros } from './numbers.ts';

/** Every reader makes its keys here, so that no format can skip a check. */

export interface Halves {
  point?: Uint8Array | undefined;
  secret?: Uint8Array | undefined;
}

/** For a library call that throws a plain error at bad input. */
export function orFault<T>(code: FaultCode, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw error instanceof Fault ? error : new Fault(code);
  }
}

/** Takes a compressed, uncompressed or hybrid point (X9.62), or x and y with no prefix. */
export function uncompressed(curve: EcCurve, encoded: Uint8Array): Uint8Array {
  const point = encoded.length === 2 * curveBytes(curve) ? concatBytes(Uint8Array.of(4), encoded) : encoded;
  const isHybrid = point[0] === 6 + ((point.at(-1) ?? 0) & 1);
  const standard = isHybrid ? concatBytes(Uint8Array.of(4), point.subarray(1)) : point;
  return orFault('key-off-curve', () => pointsOf(curve).fromBytes(standard).toBytes(false));
}

export function ecKey(curve: EcCurve, halves: Halves): EcKey {
  const stated = halves.point && uncompressed(curve, halves.point);
  if (!halves.secret) {
    if (!stated) throw new Fault('key-damaged');
    return { type: 'ec', curve, point: stated };
  }
  const { BASE, Fn } = pointsOf(curve);
  const secret = padded(halves.secret, curveBytes(curve));
  if (!secret || !Fn.isValidNot0(toNumber(secret))) throw new Fault('key-out-of-range');
  const point = BASE.multiply(toNumber(secret)).toBytes(false);
  if (stated && !equalBytes(stated, point)) throw new Fault('key-halves-differ');
  return { type: 'ec', curve, point, secret };
}

/** Anyone can sign for a point of small order, so it is no key. */
export function isEdwardsPoint(curve: EdwardsCurve, point: Uint8Array): boolean {
  try {
    return !EDWARDS[curve].Point.fromBytes(point, false).isSmallOrder();
  } catch {
    return false;
  }
}

export function edwardsKey(curve: EdwardsCurve, { point: stated, secret }: Halves): EdwardsKey {
  if (!secret) {
    if (!stated || !isEdwardsPoint(curve, stated)) throw new Fault('key-off-curve');
    return { type: 'edwards', curve, point: Uint8Array.from(stated) };
  }
  if (secret.length !== curveBytes(curve)) throw new Fault('key-damaged');
  const point = EDWARDS[curve].getPublicKey(secret);
  if (stated && !equalBytes(stated, point)) throw new Fault('key-halves-differ');
  return { type: 'edwards', curve, point, secret: Uint8Array.from(secret) };
}

export const curveKey = (curve: Curve, halves: Halves): EcKey | EdwardsKey =>
  isEdwards(curve) ? edwardsKey(curve, halves) : ecKey(curve, halves);

/** The other private numbers are worked out again, since a wrong one would leak a factor in a signature. */
export function rsaKey(n: Uint8Array, e: Uint8Array, secret?: Record<'d' | 'p' | 'q', Uint8Array>): RsaKey {
  const bits = bitLength(n);
  if (bits < MIN_RSA_BITS || bits > MAX_RSA_BITS) throw new Fault('key-rsa-size');
  const [modulus, exponent] = [toNumber(n), bitLength(e) > 64 ? 0n : toNumber(e)];
  if (modulus % 2n === 0n || exponent % 2n === 0n || exponent < 3n) throw new Fault('key-damaged');
  const key: RsaKey = { type: 'rsa', n: withoutLeadingZeros(n), e: withoutLeadingZeros(e) };
  if (!secret) return key;

  if ([secret.d, secret.p, secret.q].some((part) => bitLength(part) > bits)) throw new Fault('key-out-of-range');
  const [d, p, q] = [toNumber(secret.d), toNumber(secret.p), toNumber(secret.q)];
  const undoes = (prime: bigint): boolean => prime > 2n && (d * exponent) % (prime - 1n) === 1n;
  if (p * q !== modulus || !undoes(p) || !undoes(q)) throw new Fault('key-halves-differ');
  const qi = orFault('key-damaged', () => invert(q, p));
  return {
    ...key,
    secret: {
      d: fromNumber(d),
      p: fromNumber(p),
      q: fromNumber(q),
      dp: fromNumber(d % (p - 1n)),
      dq: fromNumber(d % (q - 1n)),
      qi: fromNumber(qi),
    },
  };
}

export function sharedSecret(secret: Uint8Array): SharedSecret {
  if (secret.length === 0) throw new Fault('key-none');
  if (secret.length > MAX_SHARED_SECRET_BYTES) throw new Fault('key-raw-length');
  return { type: 'shared', secret: Uint8Array.from(secret) };
}
