import { unlessDamaged } from '../storage/damage.ts';
import type { Shelf } from '../storage/shelf.ts';

const PER_PAGE = 32;

export type SegmentRef = readonly [log: number, segment: number];

/** What a search must know of a segment to pass it by. */
export interface Sieve {
  version: number;
  /** No message that the segment has words for has a key outside these. */
  oldest: string;
  newest: string;
  filter: Uint8Array;
}

type Page = (Sieve | null)[];

const pageKey = ([log, segment]: SegmentRef): string => `sieves/${log}/${Math.floor(segment / PER_PAGE)}`;

/** A damaged page costs only time, and must not hold up an erasure. */
const readPage = (shelf: Shelf, key: string): Promise<Page | undefined> => shelf.get<Page>(key).catch(unlessDamaged);

export async function readSieves(shelf: Shelf, refs: readonly SegmentRef[]): Promise<(Sieve | undefined)[]> {
  const keys = [...new Set(refs.map(pageKey))];
  const pages = new Map(await Promise.all(keys.map(async (key) => [key, await readPage(shelf, key)] as const)));
  return refs.map((ref) => pages.get(pageKey(ref))?.[ref[1] % PER_PAGE] ?? undefined);
}

export async function writeSieve(shelf: Shelf, ref: SegmentRef, sieve: Sieve | null): Promise<void> {
  const key = pageKey(ref);
  const page = (await readPage(shelf, key)) ?? Array<null>(PER_PAGE).fill(null);
  page[ref[1] % PER_PAGE] = sieve;
  if (page.some(Boolean)) shelf.put(key, page);
  else shelf.delete(key);
}
