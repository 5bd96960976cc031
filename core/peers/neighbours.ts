import type { Id } from '../codec.ts';
import { compareText } from '../collections.ts';

export const MAX_NEIGHBOURS = 6;

/**
 * The three devices on either side of `self` in the ring of ids. Two devices that see the same ring pick
 * each other, the ring connects them all, and one that comes or goes disturbs only those near it.
 */
export function pickNeighbours(self: Id, others: readonly Id[]): Id[] {
  const sorted = others.toSorted(compareText);
  const ring = [...sorted.filter((id) => id > self), ...sorted.filter((id) => id < self)];
  const side = MAX_NEIGHBOURS / 2;
  return ring.length <= MAX_NEIGHBOURS ? ring : [...ring.slice(0, side), ...ring.slice(-side)];
}
