import type { Id } from '../codec.ts';
import { type Entry, isSignedBy } from './entry.ts';

export interface Sorted {
  authentic: Entry[];
  /** Nothing shows who wrote these, but the entry after them still may. */
  unproven: Entry[];
}

/**
 * Finds which entries of one log its device wrote. A content entry needs its own signature only when
 * no cut and no authentic next entry names its hash, so a run of history costs one check.
 */
export async function findAuthentic(
  entries: readonly Entry[],
  deviceKey: Uint8Array,
  isNamed: (entry: Entry) => Promise<boolean>,
): Promise<Sorted> {
  const sorted: Sorted = { authentic: [], unproven: [] };
  const named = new Map<Id | null, number>();
  for (const entry of entries.toSorted((a, b) => b.seq - a.seq)) {
    const vouched = !entry.roster && (named.get(entry.id) === entry.seq || (await isNamed(entry)));
    if (vouched || isSignedBy(entry, deviceKey)) {
      named.set(entry.previous, entry.seq - 1);
      sorted.authentic.push(entry);
    } else if (!entry.roster && !entry.signature) sorted.unproven.push(entry);
  }
  sorted.authentic.reverse();
  return sorted;
}
