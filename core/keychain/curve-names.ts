import { EC_CURVES, type EcCurve, EDWARDS_CURVES, type EdwardsCurve } from './key.ts';

export type Curve = EcCurve | EdwardsCurve;

export const CURVES = [...EDWARDS_CURVES, ...EC_CURVES] as const;
export const DEFAULT_CURVE: Curve = 'ed25519';

interface CurveFacts {
  /** For the screen, and for a JWK's `crv`. */
  label: string;
  bits: number;
  oid: string;
  aliases: string[];
}

const nist = (bits: number, oid: string): CurveFacts => ({
  label: `P-${bits}`,
  bits,
  oid,
  aliases: [`secp${bits}r1`, `nistp${bits}`, `NIST${bits}p`],
});

const brainpool = (bits: number, arc: number): CurveFacts => ({
  label: `brainpoolP${bits}r1`,
  bits,
  oid: `1.3.36.3.3.2.8.1.1.${arc}`,
  aliases: [`BP-${bits}`],
});

export const CURVE_FACTS: Record<Curve, CurveFacts> = {
  ed25519: { label: 'Ed25519', bits: 256, oid: '1.3.101.112', aliases: [] },
  ed448: { label: 'Ed448', bits: 456, oid: '1.3.101.113', aliases: [] },
  prime192v1: nist(192, '1.2.840.10045.3.1.1'),
  secp224r1: nist(224, '1.3.132.0.33'),
  prime256v1: nist(256, '1.2.840.10045.3.1.7'),
  secp384r1: nist(384, '1.3.132.0.34'),
  secp521r1: nist(521, '1.3.132.0.35'),
  secp256k1: { label: 'secp256k1', bits: 256, oid: '1.3.132.0.10', aliases: ['K-256', 'P-256K'] },
  brainpoolP160r1: brainpool(160, 1),
  brainpoolP192r1: brainpool(192, 3),
  brainpoolP224r1: brainpool(224, 5),
  brainpoolP256r1: brainpool(256, 7),
  brainpoolP320r1: brainpool(320, 9),
  brainpoolP384r1: brainpool(384, 11),
  brainpoolP512r1: brainpool(512, 13),
};

/** The length of a private key, and of one coordinate: on these curves the two are equal. */
export const curveBytes = (curve: Curve): number => Math.ceil(CURVE_FACTS[curve].bits / 8);
export const isWeakCurve = (curve: Curve): boolean => CURVE_FACTS[curve].bits < 224;
export const isEdwards = (curve: Curve): curve is EdwardsCurve => curve === 'ed25519' || curve === 'ed448';

const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');

/** Takes the names of OpenSSL, NIST, SEC 2, OpenSSH, JOSE and python-ecdsa, in any case. */
export function curveNamed(name: string): Curve | undefined {
  const wanted = plain(name);
  return CURVES.find((curve) => {
    const { label, aliases } = CURVE_FACTS[curve];
    return [curve, label, ...aliases].some((known) => plain(known) === wanted);
  });
}
