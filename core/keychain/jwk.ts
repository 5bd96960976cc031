import { concatBytes } from '@noble/curves/utils.js';
import { base64urlnopad } from '@scure/base';
import * as v from 'valibot';
import { Fault, unlessFault } from '../errors.ts';
import { CURVE_FACTS, curveBytes, curveNamed, isEdwards } from './curve-names.ts';
import type { Key } from './key.ts';
import { ecKey, edwardsKey, rsaKey, sharedSecret } from './make-key.ts';
import { padded } from './numbers.ts';
import { fromBase64 } from './text.ts';

export type Jwk = { kty: string } & Record<string, string>;

const jwkSchema = v.looseObject({ kty: v.string(), crv: v.optional(v.string()) });
const MAX_MEMBER_LENGTH = 8192;

/** Takes any value. Throws the `key-…` fault that says what is wrong with it. */
export function keyFromJwk(value: unknown): Key {
  if (!v.is(jwkSchema, value)) throw new Fault('key-damaged');
  const member = (name: string): Uint8Array => {
    const text = value[name];
    const bytes = typeof text === 'string' && text.length <= MAX_MEMBER_LENGTH && unlessFault(() => fromBase64(text));
    if (!bytes) throw new Fault('key-damaged');
    return bytes;
  };
  const optional = (name: string): Uint8Array | undefined => (value[name] === undefined ? undefined : member(name));

  if (value.kty === 'oct') return sharedSecret(member('k'));
  const secret = optional('d');
  if (value.kty === 'RSA') {
    if (secret && (value.p === undefined || value.oth !== undefined)) throw new Fault('key-type-unknown');
    return rsaKey(member('n'), member('e'), secret && { d: secret, p: member('p'), q: member('q') });
  }
  if (value.kty !== 'EC' && value.kty !== 'OKP') throw new Fault('key-type-unknown');
  if (value.crv === undefined) throw new Fault('key-damaged');
  const curve = curveNamed(value.crv);
  if (!curve || isEdwards(curve) !== (value.kty === 'OKP')) throw new Fault('key-curve-unknown');
  if (isEdwards(curve)) return edwardsKey(curve, { point: secret ? optional('x') : member('x'), secret });
  if (secret && value.x === undefined && value.y === undefined) return ecKey(curve, { secret });
  const [x, y] = [padded(member('x'), curveBytes(curve)), padded(member('y'), curveBytes(curve))];
  if (!x || !y) throw new Fault('key-off-curve');
  return ecKey(curve, { point: concatBytes(Uint8Array.of(4), x, y), secret });
}

function encoded(members: Record<string, Uint8Array | undefined>): Record<string, string> {
  const present = Object.entries(members).flatMap(([name, bytes]) =>
    bytes ? [[name, base64urlnopad.encode(bytes)]] : [],
  );
  return Object.fromEntries(present);
}

/** Holds the private half too, where the key has one, unless `public` is set. */
export function keyToJwk(key: Key, options: { public?: boolean } = {}): Jwk {
  if (key.type === 'shared' && !options.public) return { kty: 'oct', ...encoded({ k: key.secret }) };
  if (key.type === 'rsa')
    return { kty: 'RSA', ...encoded({ n: key.n, e: key.e, ...(options.public ? {} : key.secret) }) };
  if (key.type !== 'ec' && key.type !== 'edwards') throw new Fault('key-format-unsuited');
  const crv = CURVE_FACTS[key.curve].label;
  const d = options.public ? undefined : key.secret;
  if (key.type === 'edwards') return { kty: 'OKP', crv, ...encoded({ x: key.point, d }) };
  const middle = 1 + curveBytes(key.curve);
  return { kty: 'EC', crv, ...encoded({ x: key.point.subarray(1, middle), y: key.point.subarray(middle), d }) };
}
