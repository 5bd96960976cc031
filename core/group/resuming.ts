import { equalBytes } from '@noble/ciphers/utils.js';
import { readingOf } from '../chat/unread.ts';
import type { Id } from '../codec.ts';
import { MAX_STEPS } from '../identity/lineage.ts';
import { MAIN_CHANNEL } from '../log/preface.ts';
import { recordOf, type Seat } from '../roster/roster.ts';
import { DAY, MINUTE } from '../scheduling.ts';
import { trustHandOvers } from './anchor.ts';
import { beginDeviceLog } from './author.ts';
import { recover } from './recover.ts';
import type { Replica } from './replica.ts';

/** How a device takes up a seat that its person already has: after linking, a restore or a recovery. */

const RELAY_TIME = 30 * DAY;
const HOLD_KEY = 'restoring';
/** A restore that was broken off must not keep the group waiting for ever. */
const HOLD_TIME = 10 * MINUTE;

/** What it takes to find a group again. */
export interface Whereabouts {
  relays: readonly string[];
  /** Epoch keys. Any one leads to the others. */
  keys: readonly Uint8Array[];
  /** Those that the person's other device holds to. */
  handOvers?: readonly Id[];
}

export function ownSeats(replica: Replica): Seat[] {
  return [...(replica.roster?.seats.values() ?? [])].filter((seat) => replica.isMine(seat));
}

/** The person's best seat. One that has left counts if this recovery may undo that, since a thief may have left. */
export function seatToResume(replica: Replica): Seat | undefined {
  const { record, undoAfter } = replica.env.identity;
  const counts = (seat: Seat): boolean => {
    const behind = record.generation - recordOf(seat).generation;
    const undoable = seat.status === 'left' && behind > 0 && undoAfter !== null;
    return behind <= MAX_STEPS && (seat.status === 'member' || undoable);
  };
  return ownSeats(replica)
    .filter(counts)
    .sort(
      (a, b) =>
        b.rank - a.rank ||
        Number(b.status === 'member') - Number(a.status === 'member') ||
        recordOf(a).generation - recordOf(b).generation,
    )[0];
}

/** The generation that the group knows, if another recovery has reached this device's own, or passed it. */
export function outrankedAt(replica: Replica): number | undefined {
  const { record, origin } = replica.env.identity;
  const isOurs = ({ act }: Seat['keys'][number]): boolean => {
    const theirs = act.kind === 'recover' ? act.recovery : act.origin?.recovery;
    return theirs && origin ? equalBytes(theirs, origin.recovery) : true;
  };
  const rivals = ownSeats(replica).filter((seat) => {
    const lead = recordOf(seat).generation - record.generation;
    return seat.status === 'member' && (lead > 0 || (lead === 0 && !seat.keys.some(isOurs)));
  });
  return rivals.length > 0 ? Math.max(...rivals.map((seat) => recordOf(seat).generation)) : undefined;
}

/** The history that is about to come is no news, unless a read mark says so. */
export function beginResuming(replica: Replica): void {
  const { env } = replica;
  const fresh = readingOf(replica, MAIN_CHANNEL).readAt === 0 && { newsAfter: Number.MAX_SAFE_INTEGER, reading: {} };
  replica.update({ resuming: true, device: null, last: null, deviceSecret: env.random(32), joining: null, ...fresh });
}

export function addWhereabouts(replica: Replica, { relays, keys, handOvers = [] }: Whereabouts): void {
  if (replica.state.resuming) trustHandOvers(replica, handOvers);
  const until = replica.env.clock.now() + RELAY_TIME;
  const others = replica.state.extraRelays.filter(({ url }) => !relays.includes(url));
  replica.update({ extraRelays: [...others, ...relays.map((url) => ({ url, until, seeking: null }))] });
  for (const secret of keys) replica.keyring.add(secret, false);
  replica.unwrapKeys();
}

/** The browser's keys are newer than the group knows, or this device is out while its person has a seat that is in. */
export function mustResume(replica: Replica): boolean {
  const { state, graph, env } = replica;
  if (state.resuming) return false;
  const own = state.device && graph.get(state.device);
  if (own && (own.record.generation < env.identity.record.generation || needsRecovery(replica))) return true;
  const isOut = own ? replica.seat?.status !== 'member' && !replica.isReplaced : Boolean(state.joining?.failure);
  return isOut && seatToResume(replica) !== undefined;
}

export function needsRecovery(replica: Replica): boolean {
  const seat = seatToResume(replica);
  return seat !== undefined && recordOf(seat).generation < replica.env.identity.record.generation;
}

/** While a backup is bringing history, a recovery would void all of it that has not come yet. */
export function holdResuming({ shelf, env }: Replica): void {
  shelf.put(HOLD_KEY, env.clock.now());
}

export function releaseResuming({ shelf }: Replica): void {
  shelf.delete(HOLD_KEY);
}

async function isHeld({ shelf, env }: Replica): Promise<boolean> {
  const since = await shelf.get<number>(HOLD_KEY);
  return since !== undefined && Math.abs(env.clock.now() - since) < HOLD_TIME;
}

/** Does nothing until the roster holds a seat to take up. For a recovery, the content must have been read too. */
export async function resume(replica: Replica): Promise<void> {
  const seat = replica.state.resuming && outrankedAt(replica) === undefined && seatToResume(replica);
  if (!seat || (await isHeld(replica))) return;
  const listened = replica.roster?.relays ?? [];
  const { time } = await (needsRecovery(replica)
    ? recover(replica, seat, ownSeats(replica))
    : beginDeviceLog(replica, seat));
  // The other relays that were searched are not the group's, and are given nothing.
  const until = replica.env.clock.now() + RELAY_TIME;
  const extraRelays = listened.map((url) => ({ url, until, seeking: null }));
  replica.update({ newsAfter: Math.min(replica.state.newsAfter, time), extraRelays });
}
