import type { Id } from '../codec.ts';
import { groupBy } from '../collections.ts';
import type { IdentityRecord } from '../identity/record.ts';
import { type Entry, isSignedBy } from '../log/entry.ts';
import { findFlaw } from '../roster/flaws.ts';
import type { Node } from '../roster/graph.ts';
import { readAct } from '../roster/read-act.ts';
import { type Roster, recordOf } from '../roster/roster.ts';
import type { Replica } from './replica.ts';

/** Beyond this many entries that do not stand, those who are out can add only what a member has built on. */
export const MAX_VOID_NODES = 500;

export interface RosterVerdicts {
  /** Now in the graph. */
  accepted: Entry[];
  /** Signed by their device, so part of its log, but flawed or unreadable. */
  unusable: Entry[];
}

/**
 * Judges the roster entries of `pool` whose device and heads are known, and takes them out of it.
 * Forged ones are dropped.
 */
export async function takeRosterEntries(replica: Replica, pool: Set<Entry>): Promise<RosterVerdicts> {
  const { graph } = replica;
  const verdicts: RosterVerdicts = { accepted: [], unusable: [] };
  const candidates = [...pool].filter((entry) => entry.roster);
  if (candidates.length === 0) return verdicts;

  const needs = (entry: Entry): Id[] => (entry.seq > 0 ? [entry.device, ...entry.heads] : [...entry.heads]);
  const dependants = groupBy(
    candidates.flatMap((entry) => needs(entry).map((id) => ({ id, entry }))),
    ({ id }) => id,
  );
  const mayEnter = gatekeeper(replica, [...pool]);
  const work = [...candidates];
  for (const entry of work) {
    if (!pool.has(entry)) continue;
    const act = readAct(entry);
    const deviceKey = graph.deviceKey(entry.device);
    if (graph.get(entry.id) || (!act && entry.seq === 0)) {
      pool.delete(entry);
      continue;
    }
    if (act ? !needs(entry).every((id) => graph.get(id)) || !mayEnter(entry) : !deviceKey) continue;
    pool.delete(entry);
    if (entry.seq > 0 && !(deviceKey && isSignedBy(entry, deviceKey))) continue;

    const node = act && graph.place(entry, act);
    if (node && !findFlaw(node, graph, replica.group)) {
      await replica.addNode(node);
      verdicts.accepted.push(entry);
      for (const dependant of dependants.get(entry.id) ?? []) work.push(dependant.entry);
    } else if (entry.seq > 0) verdicts.unusable.push(entry);
  }
  return verdicts;
}

/** Keeps a removed member, or the holder of a dead code, from filling the graph. */
function gatekeeper(replica: Replica, candidates: readonly Entry[]): (entry: Entry) => boolean {
  const { roster, graph } = replica;
  if (!roster) return () => true;
  let room = MAX_VOID_NODES - (graph.size - roster.standing.size);
  let builtOn: Set<Id> | undefined;
  const outside = new Set<Id>();
  return (entry) => {
    if (!isFromOutside(entry, replica, roster, outside)) return true;
    outside.add(entry.id);
    if (room-- > 0) return true;
    builtOn ??= ancestorsOfMembers(replica, roster, candidates);
    return builtOn.has(entry.id);
  };
}

/** `roster` is from before this batch, and `outside` holds the batch's entries from outside so far. */
function isFromOutside(entry: Entry, { graph }: Replica, roster: Roster, outside: Set<Id>): boolean {
  const act = readAct(entry);
  const isOut = (seat: Id | undefined): boolean =>
    seat !== undefined && (outside.has(seat) || (roster.seats.get(seat)?.status ?? 'member') !== 'member');
  const isEnded = (node: Node | undefined): boolean =>
    node !== undefined && (isOut(node.seat) || roster.isReplaced(node));
  if (act?.kind === 'recover')
    return isOut(act.seat) || act.steps.every(({ record }) => isBehind(record, act.seat, roster));
  if (act?.kind !== 'join') return isEnded(graph.get(act?.kind === 'device' ? act.keys : entry.device));
  const closers = roster.invites.get(act.invite)?.closers;
  return closers ? closers.length > 0 : isEnded(graph.get(act.invite));
}

function isBehind({ generation }: IdentityRecord, id: Id, roster: Roster): boolean {
  const seat = roster.seats.get(id);
  return seat !== undefined && generation < recordOf(seat).generation;
}

function ancestorsOfMembers({ graph }: Replica, roster: Roster, candidates: readonly Entry[]): Set<Id> {
  const byId = new Map(candidates.map((entry) => [entry.id, entry]));
  const byMembers = candidates.filter((entry) => {
    const device = graph.get(entry.device);
    const key = graph.deviceKey(entry.device);
    const member = device && roster.seats.get(device.seat)?.status === 'member' && !roster.isReplaced(device);
    return member && key && isSignedBy(entry, key);
  });
  const ancestors = new Set(byMembers.flatMap((entry) => entry.heads));
  for (const id of ancestors) for (const head of byId.get(id)?.heads ?? []) ancestors.add(head);
  return ancestors;
}
