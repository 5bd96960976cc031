import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import type { Preface } from '../log/preface.ts';
import { erasureKey, type Seat } from '../roster/roster.ts';
import { authorAt, type MessageRef, partBy, remarksOn, seatAt, shownIn, unshownOf } from './streams.ts';

/** Whether a message's words are to be kept. */

/** This device's clock, as the group's relays last corrected it. */
export const correctedNow = ({ env, state }: Replica): number =>
  Math.max(0, Math.floor(env.clock.now() + state.clockOffset));

export const hasExpired = (replica: Replica, { expires }: Preface): boolean =>
  expires !== null && expires <= correctedNow(replica);

/** Who deleted the message: its author, or else an admin. */
export async function deleterOf(replica: Replica, ref: MessageRef, author: Id | undefined): Promise<Seat | undefined> {
  const own = author && (await remarksOn(replica, ref, partBy('delete', author)).last());
  if (own) return seatAt(replica, own);
  const erasure = replica.roster?.erasures.get(erasureKey(ref.channel, ref.key));
  return erasure && replica.roster?.seats.get(erasure.seat);
}

/** Whether the message has been deleted or has expired, as far as that can be told before it has come. */
export async function isGone(replica: Replica, ref: MessageRef): Promise<boolean> {
  const row = (await shownIn(replica, ref.channel).get(ref.key)) ?? (await unshownOf(replica, ref).get(ref.key));
  return row?.[3] === 'expired' || (await deleterOf(replica, ref, row && authorAt(replica, row))) !== undefined;
}
