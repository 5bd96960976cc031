import { withoutLastNewline } from '../armor.ts';
import { bytesOf } from '../encoding.ts';
import { Unreadable } from '../format.ts';
import { readingsOf, type TextReading, unquotedReadings } from '../readings.ts';
import { HASH_HEADER } from '../signed-part.ts';

/** RFC 9580, section 7. */

const HASH_HEADERS = new RegExp(`^(?:${HASH_HEADER}){0,9}`);
const EMPTY_LINE = /^[ \t\u00a0]*\r?\n/;

/** A site may drop the empty line that ends the headers, so all after `Hash:` is then taken for signed text. */
const withoutHeaders = (message: string): string => message.replace(HASH_HEADERS, '').replace(EMPTY_LINE, '');

/** No signature covers a header, so section 7.1 allows none but `Hash`: any other could pass for signed text. */
export function refuseOtherHeaders(message: string, margin: string): void {
  const unquoted = unquotedReadings(message.replace(/\r\n?/g, '\n'), margin).at(-1)?.text ?? '';
  const hashes = HASH_HEADERS.exec(unquoted)?.[0] ?? '';
  if (!hashes.endsWith(' ') && /^[\w-]{1,40}:\s/.test(unquoted.slice(hashes.length)))
    throw new Unreadable('unsigned-header');
}

/** Line ends and trailing spaces are not signed, so many readings come to the same. */
export function cleartextReadings(message: string, margin: string): TextReading[] {
  const readings = new Map<string, TextReading>();
  for (const { text: shown, repairs } of readingsOf(message, margin)) {
    const lines = withoutLastNewline(withoutHeaders(shown)).split('\n');
    const text = lines.map((line) => line.replace(/^- /, '').replace(/(?<![ \t\r])[ \t\r]+$/, '')).join('\n');
    if (!readings.has(text)) readings.set(text, { text, repairs, bytes: () => bytesOf(text.replaceAll('\n', '\r\n')) });
  }
  return [...readings.values()];
}
