import type { InviteRule } from '../api/views.ts';
import type { Id } from '../codec.ts';
import { groupBy } from '../collections.ts';
import { recordHash } from '../identity/record.ts';
import type { Point } from '../log/log-store.ts';
import { type Admission, resolveAdmission } from './admission.ts';
import { Authority } from './authority.ts';
import { isKind, type Node, ofKind, precedes, type SeatNode } from './graph.ts';
import { MEMBER, OWNER, type Ownership, type Rank } from './ranks.ts';

export type SeatStatus = 'member' | 'pending' | 'declined' | 'left' | 'removed';

export interface Seat {
  id: Id;
  node: SeatNode;
  status: SeatStatus;
  rank: Rank;
  removals: readonly Node<'remove'>[];
  /** Every device that was ever introduced for it. */
  devices: Id[];
}

/** Which of a device's content counts: all, none, or some entries and their ancestors. */
export type LogStanding = { kind: 'open' | 'none' } | { kind: 'cut'; points: Point[]; hidden: boolean };

export interface Invite {
  node: Node<'invite'>;
  /** Empty while it is open. */
  closers: readonly Node[];
  /** The joins by it that were let in. */
  joins: readonly Id[];
}

export interface Roster {
  seats: Map<Id, Seat>;
  logs: Map<Id, LogStanding>;
  invites: Map<Id, Invite>;
  relays: readonly string[];
  whoMayInvite: InviteRule;
  ended: boolean;
  ownership: Ownership;
  /** As given to `resolveRoster`. */
  trusted: readonly Id[];
  /** The entries that count. New entries build on these alone, which keeps junk out of the history. */
  standing: Set<Node>;
  rankOf(act: Node): Rank;
}

/**
 * The roster as a pure function of its entries: a graph's nodes, or all that precede some, in order.
 * `trusted` names hand-overs, and matters only where an owner has signed rival ones.
 */
export function resolveRoster(nodes: readonly Node[], trusted: readonly Id[] = []): Roster {
  const authority = new Authority(nodes, trusted);
  const admission = resolveAdmission(nodes, authority);
  const standing = findStanding(nodes, authority, admission);

  const devices = groupBy(ofKind(nodes, 'found', 'join', 'device'), (node) => node.seat);
  const seats = new Map<Id, Seat>();
  const logs = new Map<Id, LogStanding>();
  for (const node of ofKind(nodes, 'found', 'join')) {
    const { id } = node;
    const removals = authority.ranks.removals.get(id) ?? [];
    const own = devices.get(id) ?? [];
    const status = removals.length > 0 ? 'removed' : seatStatus(id, authority, admission);
    const rank = status === 'member' || status === 'left' ? authority.rankOfSeat(id) : MEMBER;
    seats.set(id, { id, node, status, rank, removals, devices: own.map((device) => device.id) });
    for (const device of own) logs.set(device.id, standing.has(device) ? cutOf(device.id, removals) : { kind: 'none' });
  }

  const joins = groupBy(
    ofKind(nodes, 'join').filter((join) => admission.admitted.has(join.id)),
    (join) => join.act.invite,
  );
  const invites = new Map<Id, Invite>();
  const leaves = ofKind([...standing], 'leave');
  for (const [node, closings] of admission.invites) {
    // A leaver may know the code, so it ends. No join is undone by that: their cut decides on those.
    const closers = [...closings, ...leaves.filter((leave) => !precedes(leave, node))];
    invites.set(node.id, { node, closers, joins: (joins.get(node.id) ?? []).map((join) => join.id) });
  }

  const { rankedActs } = authority;
  return {
    seats,
    logs,
    invites,
    relays: (authority.prevailing(ofKind(rankedActs, 'relays')) ?? (nodes[0] as Node<'found'>)).act.relays,
    whoMayInvite: authority.prevailing(ofKind(rankedActs, 'invite-rule'))?.act.who ?? 'everyone',
    ended: ofKind(rankedActs, 'end').some((end) => standing.has(end)),
    ownership: authority.ranks.ownership,
    trusted,
    standing,
    rankOf: (act) => authority.rankOf(act),
  };
}

/** The roster as the author of `node` saw it. */
export const rosterBefore = (node: Node, nodes: readonly Node[], trusted: readonly Id[]): Roster =>
  resolveRoster(
    nodes.filter((other) => precedes(other, node)),
    trusted,
  );

function seatStatus(seat: Id, authority: Authority, admission: Admission): SeatStatus {
  if (admission.admitted.has(seat)) return authority.leaves.has(seat) ? 'left' : 'member';
  return admission.declined.has(seat) ? 'declined' : 'pending';
}

function findStanding(nodes: readonly Node[], authority: Authority, admission: Admission): Set<Node> {
  const decided = new Set<Node>([
    ...authority.ranks.changes,
    ...[...authority.ranks.removals.values()].flat(),
    ...[...admission.invites.keys()].filter((invite) => !authority.isCut(invite)),
    ...[...admission.invites.values()].flat(),
  ]);
  const stands = (node: Node): boolean => {
    if (isKind(node, 'role', 'hand-over', 'remove', 'invite', 'close')) return decided.has(node);
    if (isKind(node, 'answer', 'relays', 'invite-rule')) return authority.rankOf(node) > MEMBER;
    if (isKind(node, 'end')) return authority.rankOf(node) === OWNER;
    if (isKind(node, 'leave') && !authority.leaves.get(node.seat)?.includes(node)) return false;
    return admission.admitted.has(node.seat) && !authority.isCut(node);
  };
  return new Set(nodes.filter(stands));
}

/** Of several cuts the earliest holds, and a device that any of them leaves out keeps nothing. */
function cutOf(device: Id, removals: readonly Node<'remove'>[]): LogStanding {
  if (removals.length === 0) return { kind: 'open' };
  const top = (points: Point[]): number => Math.max(-1, ...points.map(({ seq }) => seq));
  const [points] = removals
    .map(({ act }) => act.cuts.filter((cut) => cut.device === device).map(({ seq, id }) => ({ seq, id })))
    .sort((a, b) => top(a) - top(b));
  if (!points?.length) return { kind: 'none' };
  return { kind: 'cut', points, hidden: removals.some(({ act }) => act.withMessages) };
}

const addresses = new WeakMap<SeatNode, Id>();

export function addressOf(node: SeatNode): Id {
  if (!addresses.has(node)) addresses.set(node, recordHash(node.act.record));
  return addresses.get(node) as Id;
}

export const members = (roster: Roster): Seat[] =>
  [...roster.seats.values()].filter((seat) => seat.status === 'member');
export const openInvites = (roster: Roster): Invite[] =>
  [...roster.invites.values()].filter((invite) => invite.closers.length === 0);
