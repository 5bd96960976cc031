import { Fault } from '../errors.ts';
import { CURVE_FACTS, type Curve, isEdwards } from './curve-names.ts';
import { DerReader, explicitTag, TAG } from './der.ts';
import { readCurve } from './der-curve.ts';
import { EC_PUBLIC_KEY, RSA_ENCRYPTION } from './der-write.ts';
import { type EcCurve, type EcKey, EDWARDS_CURVES, type Key, type NamedKey } from './key.ts';
import { curveKey, ecKey, edwardsKey, rsaKey } from './make-key.ts';

const RSA_PSS = '1.2.840.113549.1.1.10';
const X25519 = '1.3.101.110';
const X448 = '1.3.101.111';
const COMMON_NAME = '2.5.4.3';
const BMP_STRING = 0x1e;
const IMPLICIT_PUBLIC_KEY = 0x81;

function readAlgorithm(algorithm: DerReader): Curve | 'rsa' {
  const edwardsOids = EDWARDS_CURVES.map((curve) => CURVE_FACTS[curve].oid);
  const oid = algorithm.oid([EC_PUBLIC_KEY, RSA_ENCRYPTION, RSA_PSS, X25519, X448, ...edwardsOids]);
  if (!oid) throw new Fault('key-type-unknown');
  if (oid === EC_PUBLIC_KEY) return readCurve(algorithm);
  if (oid === RSA_ENCRYPTION || oid === RSA_PSS) return 'rsa';
  const curve = EDWARDS_CURVES.find((known) => CURVE_FACTS[known].oid === oid);
  if (!curve) throw new Fault('key-curve-unknown');
  return curve;
}

const readRsaPublic = (fields: DerReader): Key => rsaKey(fields.take(TAG.integer), fields.take(TAG.integer));

/** RFC 8017, appendix A.1.2. A later version has more than two primes. */
function readRsaPrivate(fields: DerReader): Key {
  if (fields.count() !== 0) throw new Fault('key-type-unknown');
  const next = (): Uint8Array => fields.take(TAG.integer);
  return rsaKey(next(), next(), { d: next(), p: next(), q: next() });
}

/** RFC 5915. `outer` is the curve that the wrapping, or a block before this one, names. */
function readSec1(fields: DerReader, outer?: EcCurve): EcKey {
  fields.take(TAG.integer);
  const secret = fields.take(TAG.octets);
  const curve = fields.nextTag === explicitTag(0) ? readCurve(fields.enter(explicitTag(0))) : outer;
  if (!curve) throw new Fault('key-curve-unknown');
  // Anything but the public half here is damage, and skipping it would skip the check of the private half.
  const point = fields.nextTag === undefined ? undefined : fields.enter(explicitTag(1)).bits();
  return ecKey(curve, { secret, point });
}

/** RFC 5958, and RFC 8410 for the Edwards curves. */
function readPkcs8(fields: DerReader): Key {
  fields.take(TAG.integer);
  const algorithm = readAlgorithm(fields.enter());
  const inner = fields.enter(TAG.octets);
  if (algorithm === 'rsa') return readRsaPrivate(inner.enter());
  fields.optional(explicitTag(0));
  const wrapped = fields.nextTag === explicitTag(1) ? fields.enter(explicitTag(1)).bits() : undefined;
  const point = fields.nextTag === IMPLICIT_PUBLIC_KEY ? fields.bits(IMPLICIT_PUBLIC_KEY) : wrapped;
  if (isEdwards(algorithm)) return edwardsKey(algorithm, { secret: inner.take(TAG.octets), point });
  const key = readSec1(inner.enter(), algorithm);
  if (key.curve !== algorithm) throw new Fault('key-damaged');
  return point ? ecKey(algorithm, { secret: key.secret, point }) : key;
}

function readSpki(fields: DerReader): Key {
  const algorithm = readAlgorithm(fields.enter());
  const point = fields.bits();
  return algorithm === 'rsa' ? readRsaPublic(new DerReader(point).enter()) : curveKey(algorithm, { point });
}

function commonName(subject: DerReader): string {
  while (subject.nextTag !== undefined) {
    const attribute = subject.enter(TAG.set).enter();
    if (!attribute.oid([COMMON_NAME])) continue;
    return new TextDecoder(attribute.nextTag === BMP_STRING ? 'utf-16be' : 'utf-8').decode(attribute.take());
  }
  return '';
}

/** Takes the key and the name from a certificate or a request for one. Issuer, dates and signature are not checked. */
function readCertificate(fields: DerReader): NamedKey {
  const signed = fields.enter();
  signed.optional(explicitTag(0));
  signed.take(TAG.integer);
  const isRequest = signed.peekTags(3)[2] !== TAG.sequence;
  if (!isRequest) for (const _skipped of ['algorithm', 'issuer', 'validity']) signed.take(TAG.sequence);
  const name = commonName(signed.enter());
  return { key: readSpki(signed.enter()), name };
}

/** Tells the structure by its shape, since PEM labels are often wrong and DER has none. */
export function readDerKey(fields: DerReader, curve?: EcCurve): NamedKey {
  const tags = fields.peekTags(9);
  const starts = (...shape: number[]): boolean => shape.every((tag, at) => tags[at] === tag);
  const unnamed = (key: Key): NamedKey => ({ key, name: '' });
  if (starts(TAG.sequence, TAG.sequence, TAG.bits)) return readCertificate(fields);
  if (starts(TAG.sequence, TAG.bits)) return unnamed(readSpki(fields));
  if (starts(TAG.integer, TAG.octets)) return unnamed(readSec1(fields, curve));
  if (starts(TAG.integer, TAG.sequence, TAG.octets)) return unnamed(readPkcs8(fields));
  if (starts(TAG.integer, TAG.integer) && tags.length === 2) return unnamed(readRsaPublic(fields));
  if (starts(TAG.integer, TAG.integer) && tags.length === 9) return unnamed(readRsaPrivate(fields));
  // DSA and PKCS #12 start with a version, and PKCS #7 with a name.
  throw new Fault(starts(TAG.integer) || starts(TAG.oid) ? 'key-type-unknown' : 'key-damaged');
}
