import { findTerm, fold } from './words.ts';

const LEAD = 30;
const LENGTH = 160;
/** A character with all that folding may join to it. */
const CLUSTER = /.(?:\p{M}|[\u1160-\u11ff\uff9e\uff9f]){0,30}/gsu;

/** Pieces of text, plain and found by turns. The first is plain, and may be empty. */
export type Excerpt = string[];

function foundIn(clusters: readonly string[], terms: readonly string[]): boolean[] {
  const folded = clusters.map(fold);
  const owners = folded.flatMap(({ length }, index) => Array<number>(length).fill(index));
  const found = clusters.map(() => false);
  const whole = folded.join('');
  for (const [start, end] of terms.flatMap((term) => findTerm(whole, term))) {
    found.fill(true, owners[start], (owners[end - 1] as number) + 1);
  }
  return found;
}

/** The text as it was typed, on one line, from shortly before the first term. */
export function excerptAround(text: string, terms: readonly string[]): Excerpt {
  const clusters = text.trim().replace(/\s+/g, ' ').match(CLUSTER) ?? [];
  const found = foundIn(clusters, terms);
  const first = found.indexOf(true);
  const space = clusters.slice(0, first).indexOf(' ', first - LEAD);
  const start = first <= LEAD ? 0 : space >= 0 ? space + 1 : first - LEAD / 2;
  const pieces = [start > 0 ? '…' : ''];
  function append(piece: string, isFound: boolean): void {
    if (isFound === (pieces.length % 2 === 0)) pieces[pieces.length - 1] += piece;
    else pieces.push(piece);
  }
  for (const [offset, cluster] of clusters.slice(start, start + LENGTH).entries()) {
    append(cluster, found[start + offset] === true);
  }
  if (clusters.length > start + LENGTH) append('…', false);
  return pieces;
}
