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

/** Far more markers or tokens than the blocks that are checked can have. The finder gives up after them. */
export const MOST_MARKS = 3000;

export function leadOf(text: string, at: number): string {
  const before = text.slice(Math.max(0, at - 80), at);
  return before.slice(Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r')) + 1);
}

export function* markersIn(text: string): Generator<Marker> {
  for (const { 0: whole, 1: edge, 2: words = '', index } of text.matchAll(MARKER)) {
    const label = words.replace(/[\s>]+/g, ' ').trim();
    yield { start: index, end: index + whole.length, begins: edge === 'BEGIN', label, lead: leadOf(text, index) };
  }
}
