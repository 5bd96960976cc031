import { utf8ToBytes } from '@noble/hashes/utils.js';
import { Unreadable } from './format.ts';

/** A lone surrogate would be encoded as U+FFFD, and two texts would share a signature. */
export function bytesOf(text: string): Uint8Array {
  if (/\p{Cs}/u.test(text)) throw new Unreadable('malformed');
  return utf8ToBytes(text);
}

/** Exactly these bytes, or null if they are not UTF-8. */
export function textOf(bytes: Uint8Array): string | null {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return null;
  }
}

/** A text file as an editor shows it: UTF-8, or UTF-16 with a byte-order mark. Null for anything else. */
export function readTextFile(bytes: Uint8Array): string | null {
  const mark = ((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0);
  const encoding = { 65534: 'utf-16le', 65279: 'utf-16be' }[mark] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

export const wrapped = (text: string, width: number): string =>
  (text.match(new RegExp(`.{1,${width}}`, 'g')) ?? []).join('\n');
