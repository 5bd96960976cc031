import { Fault } from '../errors.ts';
import type { Found } from './find-keys.ts';
import { keyFromJwk } from './jwk.ts';
import { MAX_KEYS_IN_FILE } from './limits.ts';
import { orFault } from './make-key.ts';

const MAX_DEPTH = 8;

/** The outermost JSON objects in a text, which may have prose around them. */
function* objectsIn(text: string): Generator<string> {
  let [depth, start, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (inString) {
      if (character === '\\') at++;
      else inString = character !== '"';
    } else if (character === '"') inString = depth > 0;
    else if (character === '{' && depth++ === 0) start = at;
    else if (character === '}' && depth > 0 && --depth === 0) yield text.slice(start, at + 1);
  }
  if (depth > 0) throw new Fault('key-cut-off');
}

/** Left behind by whoever deletes the private half by hand. A string holds no line break, so none is changed. */
const withoutTrailingCommas = (json: string): string => json.replace(/,(?=[ \t]{0,80}[\r\n]\s{0,80}[}\]])/g, '');

function* jwksIn(value: unknown, depth = 0): Generator<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return;
  if ('kty' in value) yield value;
  else for (const inner of Object.values(value)) yield* jwksIn(inner, depth + 1);
}

/** JWKs: alone, in a set or a list, or one after another. */
export function findInJson(source: string): Found[] {
  const text = source.replace(/[\u201c\u201d]/g, source.includes('"kty"') ? '$&' : '"').replaceAll('\u00a0', ' ');
  if (!text.includes('"kty"')) return [];
  const found: Found[] = [];
  for (const object of objectsIn(text)) {
    if (!object.includes('"kty"')) continue;
    for (const jwk of jwksIn(orFault('key-damaged', () => JSON.parse(withoutTrailingCommas(object))))) {
      found.push(() => ({ key: keyFromJwk(jwk), name: typeof jwk.kid === 'string' ? jwk.kid : '' }));
      if (found.length > MAX_KEYS_IN_FILE) return found;
    }
  }
  return found;
}
