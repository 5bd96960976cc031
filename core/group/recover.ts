import { encode, idBytes } from '../codec.ts';
import type { Origin } from '../identity/lineage.ts';
import { type Entry, MAX_BODY_BYTES } from '../log/entry.ts';
import { type ActInput, MAX_CUTS, MAX_UNDONE } from '../roster/acts.ts';
import { isKind, type Node } from '../roster/graph.ts';
import { isUndoable } from '../roster/recoveries.ts';
import type { Seat } from '../roster/roster.ts';
import { adoptLog, certifyDevice, firstEntry, fitHeads, nextTime, takeOwn } from './author.ts';
import { cutsOf } from './cuts.ts';
import type { Replica } from './replica.ts';
import { rotateIfDue } from './rotation.ts';

const CUT_BYTES = 96;

/**
 * A thief can set the time in an entry. So the two acts that nobody could take back by hand go whatever their time:
 * the end of the group, and a closing, which can expel all who came by its invite. The recovery closes invites anyway.
 */
function actsToUndo({ graph, roster, env }: Replica, seats: readonly Seat[]): Node[] {
  const { undoAfter } = env.identity;
  if (undoAfter === null || !roster) return [];
  const isSuspect = (act: Node): boolean => act.entry.time > undoAfter || isKind(act, 'end', 'close');
  const urgency = (act: Node): number => (!roster.standing.has(act) ? 2 : isKind(act, 'end', 'leave') ? 0 : 1);
  return graph.nodes
    .filter((act) => seats.some(({ id }) => id === act.seat) && isUndoable(act) && isSuspect(act))
    .reverse()
    .sort((a, b) => urgency(a) - urgency(b))
    .slice(0, MAX_UNDONE);
}

/** Writes the entry that moves `seat` to this browser's generation. `seats` are all of the person's. */
export async function recover(replica: Replica, seat: Seat, seats: readonly Seat[]): Promise<Entry> {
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
    undo: actsToUndo(replica, seats).map(({ id }) => idBytes(id)),
  };
  const devices = [...new Set([seat, ...seats].flatMap((own) => own.devices))];
  const cuts = await cutsOf(replica, devices, undoAfter ?? undefined);
  const room = Math.min(MAX_CUTS, Math.floor((MAX_BODY_BYTES - encode(fields).length) / CUT_BYTES));
  const act: ActInput = { ...fields, cuts: cuts.slice(0, room) };
  const entry = firstEntry(group, fitHeads(replica.frontier, keys), nextTime(replica), act, state.deviceSecret);
  adoptLog(replica, entry, state.deviceSecret);
  await takeOwn(replica, entry);
  if (replica.seat?.status === 'member') await rotateIfDue(replica);
  return entry;
}
