import { encode, type Id, idBytes } from '../codec.ts';
import { type ContentInput, writeContent } from '../content/kinds.ts';
import { sign, signingPublicKey } from '../crypto/signature.ts';
import { Fault } from '../errors.ts';
import { type Entry, MAX_HEADS, type Place, signEntry } from '../log/entry.ts';
import type { Preface } from '../log/preface.ts';
import { type ActInput, certifiedBytes } from '../roster/acts.ts';
import { latest, leadsTo, type Node } from '../roster/graph.ts';
import type { Seat } from '../roster/roster.ts';
import { takeEntries } from './intake.ts';
import type { Replica, Surroundings } from './replica.ts';

/** Later than everything seen, so a wrong clock cannot put an answer before its question. */
export function nextTime({ env, state }: Replica): number {
  return Math.max(Math.floor(env.clock.now()), state.time + 1);
}

/** The fields with which a first entry brings its device's key. */
export function certifyDevice(
  { identity }: Surroundings,
  secret: Uint8Array,
  group: Id | null,
  seat: Id | null,
): { deviceKey: Uint8Array; certificate: Uint8Array } {
  const deviceKey = signingPublicKey(secret);
  const certificate = sign('device-certificate', certifiedBytes(group, seat, deviceKey), identity.signingSecret);
  return { deviceKey, certificate };
}

export function firstEntry(
  group: Id | null,
  heads: readonly Id[],
  time: number,
  act: ActInput,
  secret: Uint8Array,
): Entry {
  return signEntry({ group, device: null, seq: 0, previous: null, heads, time, roster: true }, encode(act), secret);
}

/** Makes `entry` the start of the log that this device writes. */
export function adoptLog(replica: Replica, entry: Entry, deviceSecret: Uint8Array): void {
  const ownLogs = [...replica.state.ownLogs, entry.id];
  replica.update({
    deviceSecret,
    device: entry.id,
    last: { seq: 0, id: entry.id },
    forked: false,
    resuming: false,
    ownLogs,
  });
}

/** Own entries pass the same checks as anyone's, so this device never holds what others would refuse. */
export async function takeOwn(replica: Replica, entry: Entry): Promise<Entry> {
  const stored = await takeEntries(replica, [entry]);
  if (!stored.includes(entry) || (entry.roster && !replica.graph.get(entry.id))) {
    throw new Fault('unexpected', 'an own entry was refused');
  }
  return entry;
}

/** The latest of `nodes` that fit one header, with `needed` always among what they cover. */
export function fitHeads(nodes: readonly Node[], needed: Node): Id[] {
  const heads = nodes.slice(1 - MAX_HEADS);
  return (leadsTo(needed, heads) ? heads : [needed, ...heads]).map(({ id }) => id);
}

/** Starts another log for a seat whose record is this device's. */
export async function beginDeviceLog(replica: Replica, seat: Seat): Promise<Entry> {
  const { env, group } = replica;
  const secret = env.random(32);
  const [keys] = seat.keys;
  const named = { seat: idBytes(seat.id), keys: idBytes(keys.id) };
  const act: ActInput = { kind: 'device', ...named, ...certifyDevice(env, secret, group, seat.id) };
  const entry = firstEntry(group, fitHeads(replica.frontier, keys), nextTime(replica), act, secret);
  adoptLog(replica, entry, secret);
  return takeOwn(replica, entry);
}

function append(
  replica: Replica,
  bodyAt: (place: Place) => Uint8Array,
  heads: readonly Id[],
  roster: boolean,
): Promise<Entry> {
  const { group, device, last, deviceSecret } = replica.state;
  if (!device || !last) throw new Fault('not-a-member');
  const header = { group, device, seq: last.seq + 1, previous: last.id, heads, time: nextTime(replica), roster };
  const entry = signEntry(header, bodyAt(header), deviceSecret);
  replica.update({ last: { seq: entry.seq, id: entry.id } });
  return takeOwn(replica, entry);
}

/** Heads that cover every standing entry, and `also`. Too many for one header are first merged in turn. */
async function gatherHeads(replica: Replica, also: readonly Node[]): Promise<Id[]> {
  if (replica.state.forked && replica.seat) await beginDeviceLog(replica, replica.seat);
  const own = replica.graph.get(replica.state.device as Id) as Node;
  for (let extra = also; ; ) {
    const all = extra.length > 0 ? latest([...replica.frontier, ...extra]) : replica.frontier;
    const heads = fitHeads(all.slice(0, MAX_HEADS - 1), own);
    if (all.length < MAX_HEADS) return heads;
    const merge = await append(replica, () => encode({ kind: 'merge' }), heads, true);
    extra = [...extra, replica.graph.get(merge.id) as Node];
  }
}

export async function appendContent(replica: Replica, content: ContentInput, preface?: Preface): Promise<Entry> {
  const heads = await gatherHeads(replica, []);
  return append(replica, () => writeContent(content, replica.env.random, preface), heads, false);
}

/** Also builds on `also`, which need not stand. An act that is bound to its place is given as a function of it. */
export async function appendAct(
  replica: Replica,
  act: ActInput | ((place: Place) => ActInput),
  also: readonly Node[] = [],
): Promise<Entry> {
  const heads = await gatherHeads(replica, also);
  return append(replica, (place) => encode(typeof act === 'function' ? act(place) : act), heads, true);
}
