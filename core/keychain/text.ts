import { base64 } from '@scure/base';
import { Fault } from '../errors.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';
import { orFault } from './make-key.ts';

const startsWith = (bytes: Uint8Array, ...start: number[]): boolean => start.every((byte, at) => bytes[at] === byte);

/** Without a byte-order mark, UTF-16 shows by the zero in each of its first characters. */
function encodingOf(file: Uint8Array): string {
  const zeroAt = (...places: number[]): boolean => places.every((at) => file[at] === 0 && file[at ^ 1] !== 0);
  if (startsWith(file, 0xff, 0xfe) || zeroAt(1, 3, 5, 7)) return 'utf-16le';
  if (startsWith(file, 0xfe, 0xff) || zeroAt(0, 2, 4, 6)) return 'utf-16be';
  return 'utf-8';
}

export const decodeText = (file: Uint8Array): string => new TextDecoder(encodingOf(file)).decode(file);

/** Key material is ASCII, so a wrong guess at a legacy code page can spoil no more than a name. */
export function decodeLeniently(file: Uint8Array): string {
  const isLegacy = encodingOf(file) === 'utf-8' && decodeText(file).includes('\ufffd');
  const text = isLegacy ? new TextDecoder('windows-1252').decode(file) : decodeText(file);
  // Colour codes, as copied from a terminal.
  return text.replace(/\p{Cc}\[[\d;]{0,20}m/gu, '');
}

/** Takes either alphabet, with or without padding and white space. */
export function fromBase64(text: string): Uint8Array {
  const digits = text.replace(/\s/g, '').replace(/={1,2}$/, '');
  if (!/^[\w+/-]*$/.test(digits)) throw new Fault('key-damaged');
  const standard = digits.replaceAll('-', '+').replaceAll('_', '/');
  return orFault('key-cut-off', () => base64.decode(standard.padEnd(4 * Math.ceil(standard.length / 4), '=')));
}

/** One line, with nothing that could steer a terminal or reorder the text around it. */
export function cleanName(name: string): string {
  const line = name
    .slice(0, 16 * MAX_NAME_LENGTH)
    .replace(/[\p{Cc}\p{Bidi_Control}\s]+/gu, ' ')
    .trim();
  return line
    .slice(0, MAX_NAME_LENGTH)
    .replace(/\p{Cs}/gu, '')
    .trim();
}
