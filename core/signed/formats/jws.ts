import { utf8ToBytes } from '@noble/hashes/utils.js';
import * as v from 'valibot';
import { Fault } from '../../errors.ts';
import { curveBytes } from '../../keychain/curve-names.ts';
import type { Key } from '../../keychain/key.ts';
import { signBytes } from '../../keychain/signatures.ts';
import { readTextFile, textOf } from '../encoding.ts';
import { type Check, decoded, type Finding, type Format, refusal, Unreadable } from '../format.ts';
import { ALGORITHMS, fromPart, jsonObject, readHeader, toPart } from '../jose.ts';
import { fileReading, type Reading } from '../readings.ts';
import { fitting, givenSigner, holds, keyCaveats, noneFits } from '../signers.ts';
import { fromSeconds, timeCaveats } from '../times.ts';
import type { Detail } from '../verdict.ts';
import { COTERIE_TYPE } from './coterie.ts';

/** `jwk`, `jku` and `x5u` are never read: a token cannot vouch for itself, and nothing is fetched. */
const headerSchema = v.object({
  alg: v.string(),
  typ: v.optional(v.unknown()),
  kid: v.optional(v.unknown()),
  crit: v.optional(v.unknown()),
});
const time = v.optional(v.number());
const timesSchema = v.object({ exp: time, nbf: time, iat: v.fallback(time, undefined) });

/** The shortest signature, which is HS256's. */
const LEAST_SIGNATURE_BYTES = 32;

function signatureBytes(key: Key, alg: string): number {
  if (key.type === 'rsa') return key.n.length;
  if (key.type === 'ec' || key.type === 'edwards') return 2 * curveBytes(key.curve);
  return Number(alg.slice(2)) / 8;
}

async function findSigner(head: string, payloads: readonly Reading[], tail: string, check: Check): Promise<Finding> {
  const { alg, typ, kid, crit } = readHeader(headerSchema, head);
  if (alg.toLowerCase() === 'none') throw new Unreadable('no-signature');
  const algorithm = ALGORITHMS.get(alg);
  if (!algorithm || crit !== undefined || typ === COTERIE_TYPE) throw new Unreadable('unsupported');
  const length = Math.floor((tail.length * 3) / 4);
  const keys = fitting(check, algorithm.fits);
  const isShort = keys.length > 0 && keys.every(({ key }) => length < signatureBytes(key, alg));
  // An RSA signature is as long as its key, so a short one of a usual size is only another key's.
  if (length < LEAST_SIGNATURE_BYTES || (isShort && !(/^[RP]S/.test(alg) && length % 128 === 0)))
    throw new Unreadable('cut-off');
  const signature = fromPart(tail);
  for (const { bytes, text, repairs } of payloads) {
    const signed = utf8ToBytes(`${head}.${toPart(bytes())}`);
    for (const { key, given } of keys) {
      if (!(await holds(key, signed, signature, algorithm.options))) continue;
      return { outcome: 'valid', signer: givenSigner(key, given), text, repairs, caveats: keyCaveats(key) };
    }
  }
  return noneFits(keys, check, typeof kid === 'string' ? kid : undefined);
}

const headerDetail = (head: string): Detail => ({ name: 'header', value: textOf(fromPart(head)) ?? '', signed: true });

async function checkBlock(block: string, check: Check): Promise<Finding> {
  const token = block.replace(/\s/g, '');
  const [head = '', body = '', tail] = token.split('.');
  if (tail === undefined) throw new Unreadable('cut-off');
  const payload = { ...fileReading(fromPart(body)), repairs: token === block.trim() ? [] : ['rewrapping' as const] };
  const claims = jsonObject(payload.text);
  const { exp, nbf, iat } = decoded(() => v.parse(timesSchema, claims ?? {}));
  const finding = await findSigner(head, [payload], tail, check).catch(refusal);
  return {
    ...finding,
    signedAt: fromSeconds(iat),
    expiresAt: fromSeconds(exp),
    caveats: [...timeCaveats(fromSeconds(nbf), fromSeconds(exp), check), ...(finding.caveats ?? [])],
    details: [
      headerDetail(head),
      ...(payload.text === null ? [] : [{ name: 'claims', value: payload.text, signed: true } as const]),
    ],
  };
}

/** RFC 7515 appendix F. */
async function checkDetached(
  signature: Uint8Array,
  data: readonly Reading[],
  check: Check,
): Promise<Finding | undefined> {
  const [, head, tail] = /^(e[\w-]+)\.\.([\w-]*)$/.exec(readTextFile(signature)?.replace(/\s/g, '') ?? '') ?? [];
  if (head === undefined || tail === undefined) return undefined;
  const finding = await findSigner(head, data, tail, check);
  // A token stays bound to its times when its claims are moved to a file.
  const { exp, nbf } = decoded(() => v.parse(timesSchema, jsonObject(finding.text ?? null) ?? {}));
  const caveats = [...timeCaveats(fromSeconds(nbf), fromSeconds(exp), check), ...(finding.caveats ?? [])];
  return { ...finding, expiresAt: fromSeconds(exp), caveats, details: [headerDetail(head)] };
}

export const jws: Format = { checkBlock, checkDetached };

export const signsJwt = (key: Key): boolean => [...ALGORITHMS.values()].some(({ fits }) => fits(key));

/** The claims are signed as they are written, since parsing them would round a long number. */
export async function signJwt(text: string, key: Key, expiresAt?: number | null, wanted?: string): Promise<string> {
  const [alg, algorithm] = [...ALGORITHMS].find(([name, { fits }]) => fits(key) && name === (wanted ?? name)) ?? [];
  if (!algorithm) throw new Fault('sign-key-unfit');
  let payload = text.trim();
  const claims = jsonObject(payload);
  if (!claims || !v.is(timesSchema, claims)) throw new Fault('sign-claims-needed');
  if (expiresAt != null) {
    if ('exp' in claims) throw new Fault('sign-expiry-twice');
    payload = `${payload.slice(0, -1)}${Object.keys(claims).length > 0 ? ',' : ''}"exp":${Math.floor(expiresAt / 1000)}}`;
  }
  const signed = `${toPart(JSON.stringify({ alg, typ: 'JWT' }))}.${toPart(payload)}`;
  return `${signed}.${toPart(await signBytes(key, utf8ToBytes(signed), algorithm.options))}`;
}
