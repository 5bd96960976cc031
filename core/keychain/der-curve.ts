import { equalBytes } from '@noble/curves/utils.js';
import { Fault, unlessFault } from '../errors.ts';
import { CURVE_FACTS, curveBytes } from './curve-names.ts';
import { pointsOf } from './curves.ts';
import { type DerReader, TAG } from './der.ts';
import { EC_CURVES, type EcCurve } from './key.ts';
import { uncompressed } from './make-key.ts';
import { fromNumber, withoutLeadingZeros } from './numbers.ts';

const PRIME_FIELD = '1.2.840.10045.1.1';

/** SEC 1, section C.2. The generator must match too: with one of their own, anyone can claim another's public key. */
function matchExplicit(parameters: DerReader): EcCurve | undefined {
  parameters.take(TAG.integer);
  const field = parameters.enter();
  if (!field.oid([PRIME_FIELD])) return undefined;
  const p = field.take(TAG.integer);
  const equation = parameters.enter();
  const [a, b] = [equation.take(TAG.octets), equation.take(TAG.octets)];
  const [generator, n] = [parameters.take(TAG.octets), parameters.take(TAG.integer)];
  const cofactor = parameters.optional(TAG.integer) ?? Uint8Array.of(1);

  const equals = (stated: Uint8Array, known: bigint): boolean =>
    equalBytes(withoutLeadingZeros(stated), withoutLeadingZeros(fromNumber(known)));
  return EC_CURVES.filter((curve) => curveBytes(curve) === withoutLeadingZeros(p).length).find((curve) => {
    const points = pointsOf(curve);
    const known = points.CURVE();
    const sameField = equals(p, known.p) && equals(a, known.a) && equals(b, known.b);
    if (!sameField || !equals(n, known.n) || !equals(cofactor, known.h)) return false;
    const base = unlessFault(() => uncompressed(curve, generator));
    return base !== undefined && equalBytes(base, points.BASE.toBytes(false));
  });
}

function matchNamed(reader: DerReader): EcCurve | undefined {
  const oid = reader.oid(EC_CURVES.map((curve) => CURVE_FACTS[curve].oid));
  return EC_CURVES.find((curve) => CURVE_FACTS[curve].oid === oid);
}

/** Reads ECParameters: a curve's name, or its numbers. */
export function readCurve(reader: DerReader): EcCurve {
  const curve = reader.nextTag === TAG.sequence ? matchExplicit(reader.enter()) : matchNamed(reader);
  if (!curve) throw new Fault('key-curve-unknown');
  return curve;
}
