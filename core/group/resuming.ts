import { equalBytes } from '@noble/ciphers/utils.js';
import { encode, idBytes } from '../codec.ts';
import { MAX_STEPS, type Origin } from '../identity/lineage.ts';
import { type Entry, MAX_BODY_BYTES } from '../log/entry.ts';
import { type ActInput, MAX_CUTS } from '../roster/acts.ts';
import { addressOf } from '../roster/graph.ts';
import { recordOf, type Seat } from '../roster/roster.ts';
import { DAY } from '../scheduling.ts';
import { adoptLog, beginDeviceLog, certifyDevice, firstEntry, fitHeads, nextTime, takeOwn } from './author.ts';
import { cutsOf } from './cuts.ts';
import type { Replica } from './replica.ts';
import { rotateIfDue } from './rotation.ts';

/** How a device takes up a seat that its person already has: after linking, a restore or a recovery. */

const RELAY_TIME = 30 * DAY;
const CUT_BYTES = 96;

/** What it takes to find a group again. */
export interface Whereabouts {
  relays: readonly string[];
  /** Epoch keys. Any one leads to the others. */
  keys: readonly Uint8Array[];
}

export function ownSeats({ roster, env }: Replica): Seat[] {
  return [...(roster?.seats.values() ?? [])].filter(({ node }) => addressOf(node) === env.identity.address);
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
    .sort((a, b) => b.rank - a.rank || Number(b.status === 'member') - Number(a.status === 'member'))[0];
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
  const { state, env } = replica;
  const fresh = state.readAt === 0 && { newsAfter: Number.MAX_SAFE_INTEGER, unread: [] };
  replica.update({ resuming: true, device: null, last: null, deviceSecret: env.random(32), joining: null, ...fresh });
}

export function addWhereabouts(replica: Replica, { relays, keys }: Whereabouts): void {
  const until = replica.env.clock.now() + RELAY_TIME;
  const others = replica.state.extraRelays.filter(({ url }) => !relays.includes(url));
  replica.update({ extraRelays: [...others, ...relays.map((url) => ({ url, until, seeking: null }))] });
  for (const secret of keys) replica.keyring.add(secret, false);
  replica.unwrapKeys();
}

/** Whether the browser's keys have been replaced since this device entered the group. */
export function hasNewerKeys({ state, graph, env }: Replica): boolean {
  const own = state.device && graph.get(state.device);
  return own ? own.record.generation < env.identity.record.generation : false;
}

export function needsRecovery(replica: Replica): boolean {
  const seat = seatToResume(replica);
  return seat !== undefined && recordOf(seat).generation < replica.env.identity.record.generation;
}

async function recover(replica: Replica, seat: Seat): Promise<Entry> {
  const { env, group, state } = replica;
  const { steps, origin, undoAfter } = env.identity;
  const [keys] = seat.keys;
  const fields = {
    kind: 'recover' as const,
    seat: idBytes(seat.id),
    keys: idBytes(keys.id),
    ...certifyDevice(env, state.deviceSecret, group, seat.id),
    steps: steps.filter(({ record }) => record.generation > keys.record.generation),
    recovery: (origin as Origin).recovery,
  };
  const devices = ownSeats(replica).flatMap((own) => own.devices);
  const cuts = await cutsOf(replica, devices, undoAfter ?? undefined);
  const room = Math.min(MAX_CUTS, Math.floor((MAX_BODY_BYTES - encode(fields).length) / CUT_BYTES));
  const act: ActInput = { ...fields, cuts: cuts.slice(0, room) };
  const entry = firstEntry(group, fitHeads(replica.frontier, keys), nextTime(replica), act, state.deviceSecret);
  adoptLog(replica, entry, state.deviceSecret);
  await takeOwn(replica, entry);
  if (replica.seat?.status === 'member') await rotateIfDue(replica);
  return entry;
}

/** Does nothing until the roster holds a seat to take up. For a recovery, the content must have been read too. */
export async function resume(replica: Replica): Promise<void> {
  const seat = replica.state.resuming && outrankedAt(replica) === undefined && seatToResume(replica);
  if (!seat) return;
  const { time } = await (needsRecovery(replica) ? recover(replica, seat) : beginDeviceLog(replica, seat));
  replica.update({ newsAfter: Math.min(replica.state.newsAfter, time) });
}
