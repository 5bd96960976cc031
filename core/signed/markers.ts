/** The `-----BEGIN …-----` lines, as sites leave them: with typographic dashes, odd spaces, or wrapped and quoted. */

export interface Marker {
  start: number;
  end: number;
  begins: boolean;
  /** With single spaces, such as `PGP SIGNATURE`. */
  label: string;
  /** Its line up to the marker, or the last 80 characters of that. */
  lead: string;
}

const MARKER = /[-\u2010-\u2015\u2212]{1,5} ?(BEGIN|END)((?:[\s>]{1,20}[A-Z]{3,9}){1,4}) ?[-\u2010-\u2015\u2212]{1,5}/g;

export const STRETCH = 65_536;
const LONGER_THAN_A_MARKER = 200;

export function leadOf(text: string, at: number): string {
  const before = text.slice(Math.max(0, at - 80), at);
  return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
}

export function* markersIn(text: string, from = 0, to = text.length): Generator<Marker> {
  for (const { 0: whole, 1: edge, 2: words = '', index } of text.slice(from, to).matchAll(MARKER)) {
    const [start, label] = [from + index, words.replace(/[\s>]+/g, ' ').trim()];
    yield { start, end: start + whole.length, begins: edge === 'BEGIN', label, lead: leadOf(text, start) };
  }
}

/** The same, with an empty step after each stretch, since text that is nearly markers is slow to search. */
export function* markersByStretch(text: string): Generator<Marker | undefined> {
  for (let from = 0; from < text.length; ) {
    const to = from + STRETCH;
    let next = to;
    for (const marker of markersIn(text, from, to + LONGER_THAN_A_MARKER)) {
      if (marker.start >= to) break;
      next = Math.max(to, marker.end);
      yield marker;
    }
    from = next;
    yield;
  }
}
