import type { Replica } from '../group/replica.ts';
import { DAY } from '../scheduling.ts';
import { errandsOf, type Placing, type Posting, updateErrands } from './errands.ts';
import { LIST_PART } from './format.ts';

/** Which of this device's small files each relay is still to be given. */

/** Once taken, a file is looked after for this long, if it is among the latest. */
const CARE_TIME = 7 * DAY;
const MAX_CARED_FOR = 32;
/** A relay that loses a file more often will not keep it. */
const MAX_LOSSES = 2;

export const UNBEGUN: Placing = { part: LIST_PART, offset: 0, failures: 0, outcome: null };

/** Some relay has had all of it. */
export const isTaken = ({ relays }: Posting): boolean =>
  Object.values(relays).some(({ outcome, losses }) => outcome === 'taken' || losses !== undefined);

/** Whether giving the file to this relay is no longer part of sending it, and so comes out of the idle allowance. */
export const isMending = (posting: Posting, url: string, now: number): boolean =>
  posting.relays[url]?.losses !== undefined || (isTaken(posting) && now - posting.since > DAY);

export function afterLoss(placing: Placing): Placing {
  const losses = (placing.losses ?? 0) + 1;
  return { ...UNBEGUN, losses, outcome: losses > MAX_LOSSES ? 'refused' : null };
}

/** Drops those that are over, and gives the rest, oldest first. */
export async function openPostings(replica: Replica, urls: readonly string[]): Promise<Posting[]> {
  const all = (await errandsOf(replica)).postings;
  const now = replica.env.clock.now();
  const cared = all.filter((posting) => isTaken(posting) && now - posting.since < CARE_TIME).slice(-MAX_CARED_FOR);
  const isSettled = ({ relays }: Posting): boolean => urls.length > 0 && urls.every((url) => relays[url]?.outcome);
  const isSending = (posting: Posting): boolean =>
    !isSettled(posting) && (!isTaken(posting) || now - posting.since <= DAY);
  const postings = replica.seat?.status === 'member' ? all.filter((one) => cared.includes(one) || isSending(one)) : [];
  if (postings.length < all.length) await updateErrands(replica, () => ({ postings }));
  return postings;
}
