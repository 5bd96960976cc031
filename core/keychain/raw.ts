import { hexToBytes } from '@noble/hashes/utils.js';
import { Fault, unlessFault } from '../errors.ts';
import { CURVES, type Curve, curveBytes, isEdwards } from './curve-names.ts';
import type { RawKind } from './format-names.ts';
import { EC_CURVES, type Key } from './key.ts';
import { MAX_KEY_TEXT_LENGTH } from './limits.ts';
import { curveKey, ecKey, sharedSecret } from './make-key.ts';
import { decodeText, fromBase64 } from './text.ts';

/** What raw bytes cannot say of themselves. A `secret` is a shared one, and has no curve. */
export interface RawHint {
  curve?: Curve | undefined;
  kind?: RawKind | undefined;
}

/** Some tools drop a scalar's leading zeros. Any shorter, and the file is more likely cut off. */
const MISSING_ZEROS = 2;

const bareDigits = (text: string): string => text.replace(/[\s:]/g, '').replace(/^0x/i, '');
const isHex = (digits: string): boolean => /^[0-9a-f]+$/i.test(digits);

/** The bytes that a text spells in hex or base64, if it is nothing else. */
export function spelledBytes(text: string): Uint8Array | undefined {
  if (text.length > MAX_KEY_TEXT_LENGTH) return undefined;
  const hex = bareDigits(text);
  if (isHex(hex)) return hexToBytes(hex.length % 2 ? `0${hex}` : hex);
  // Words with spaces between them are prose, though each letter is a base64 digit.
  return /\S[ \t]\S/.test(text) ? undefined : unlessFault(() => fromBase64(text));
}

const pointLengths = (curve: Curve, size = curveBytes(curve)): number[] =>
  isEdwards(curve) ? [size] : [size + 1, 2 * size, 2 * size + 1];

/** A point with both coordinates lies on just one of the curves. Anything shorter could belong to several. */
export function guessRaw(data: Uint8Array): Key {
  for (const curve of EC_CURVES.filter((known) => data.length >> 1 === curveBytes(known))) {
    const key = unlessFault(() => ecKey(curve, { point: data }));
    if (key) return key;
  }
  const fits = CURVES.some((curve) => [curveBytes(curve), ...pointLengths(curve)].includes(data.length));
  throw new Fault(fits ? 'key-curve-needed' : 'key-none');
}

/** A secret is taken as it is, but for the line end that an editor or `echo` adds to a text. */
function readSecret(file: Uint8Array): Key {
  const text = decodeText(file).replace(/\r?\n$/, '');
  return sharedSecret(/[\p{Cc}\ufffd]/u.test(text) ? file : new TextEncoder().encode(text));
}

export function readRaw(file: Uint8Array, { curve, kind }: RawHint): Key {
  if (kind === 'secret') return readSecret(file);
  const data = spelledBytes(decodeText(file)) ?? file;
  if (!curve) return guessRaw(data);
  // NaCl and libsodium keep the seed and the public key together.
  if (curve === 'ed25519' && kind !== 'public' && data.length === 64) {
    return curveKey(curve, { secret: data.subarray(0, 32), point: data.subarray(32) });
  }
  const missing = curveBytes(curve) - data.length;
  const isPoint = kind !== 'private' && pointLengths(curve).includes(data.length);
  const isScalar = kind !== 'public' && missing >= 0 && missing <= (isEdwards(curve) ? 0 : MISSING_ZEROS);
  if (isPoint === isScalar) throw new Fault(isPoint ? 'key-curve-needed' : 'key-raw-length');
  return curveKey(curve, isPoint ? { point: data } : { secret: data });
}

/** Whether `readRaw` put zeros before a private key. Nothing tells such a file from one that is cut off. */
export function wasPadded(file: Uint8Array, key: Key): boolean {
  if ((key.type !== 'ec' && key.type !== 'edwards') || !key.secret) return false;
  const text = decodeText(file);
  const digits = bareDigits(text);
  return (isHex(digits) ? digits.length / 2 : (spelledBytes(text) ?? file).length) < curveBytes(key.curve);
}
