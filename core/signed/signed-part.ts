import { type FoundBlock, findBlocks } from './find.ts';
import { markersIn } from './markers.ts';

/** Where in a block the signed text lies. This runs in pages, so it uses no library. */

type Span = [start: number, end: number];

const NOTHING: Span = [0, 0];
/** A signature is looked for only this far from the block's end. */
const TAIL = 65_536;

const HASH = '(?:MD5|RIPEMD160|SHA(?:1|224|256|384|512|3-256|3-512))';
export const HASH_HEADER = `Hash:[ \\u00a0]?${HASH}(?:, ?${HASH}){0,9}(?:[ \\t\\u00a0]*\\r?\\n| )`;
const HASH_HEADERS = new RegExp(
  `^(?:[\\s>]*${HASH_HEADER}(?:[ \\t\\u00a0>]*${HASH_HEADER}){0,8}|[ \\t\\u00a0]*\\r?\\n)?`,
);

/** Bitcoin's `Message:`, `Address:` and `Signature:`, with no markers. */
export const isLabelled = (block: string): boolean => /^(?:Message|Address):/.test(block);

export function labelledMessage(block: string): { label: number; start: number; end: number } {
  const [label, address] = [block.indexOf('Message:'), block.lastIndexOf('Address:')];
  const lead = /^Message:(?:[ \u00a0]?\r?\n|[ \u00a0])?/.exec(block.slice(label))?.[0] ?? '';
  return { label, start: label + lead.length, end: address > label ? address : block.lastIndexOf('Signature:') };
}

/** A site may drop the empty line below `Hash:`. With any other header, nothing is taken for signed. */
function belowHeaders(text: string, [start, end]: Span): Span {
  const headers = HASH_HEADERS.exec(text.slice(start, end))?.[0] ?? '';
  const rest = text.slice(start + headers.length, end);
  if (!headers.endsWith(' ') && /^[ \t\u00a0>]*[\w-]{1,40}:\s/.test(rest)) return NOTHING;
  return [start + headers.length + (/^[ \t\u00a0>]*\r?\n/.exec(rest)?.[0].length ?? 0), end];
}

/** The part of a block that its signature covers: no marker, label, armor header or untrusted comment. */
export function signedPart(text: string, { format, cutOff }: Pick<FoundBlock, 'format' | 'cutOff'>): Span {
  if (cutOff) return NOTHING;
  if (format === 'jws' || format === 'nostr') return [0, text.length];
  if (format === 'bitcoin' && isLabelled(text)) {
    const { start, end } = labelledMessage(text);
    return [start, end];
  }
  const tailAt = Math.max(text.length - TAIL, 0);
  const tail = text.slice(tailAt);
  if (format === 'minisign') {
    const at = findBlocks(tail).at(-1)?.signatureAt;
    return at === undefined ? NOTHING : [0, tailAt + at];
  }
  const closing = [...markersIn(tail)].at(-2);
  if (!closing?.begins || !closing.label.endsWith('SIGNATURE')) return NOTHING;
  const [first] = markersIn(text.slice(0, TAIL));
  const opened = first?.begins && /MESSAGE$|TEXT$/.test(first.label) && !/[^\s>]/.test(text.slice(0, first.start));
  const span: Span = [opened ? first.end : 0, tailAt + closing.start];
  return format === 'openpgp' ? belowHeaders(text, span) : span;
}
