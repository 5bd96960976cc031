import { type Id, idBytes } from '../codec.ts';
import { groupBy } from '../collections.ts';
import { MAX_DECLINED } from '../group/entering.ts';
import type { Replica } from '../group/replica.ts';
import { rootKeys } from '../group/rotation.ts';
import { closedAs } from '../invite/status.ts';
import type { EpochKey } from '../keys/keyring.ts';
import { sealKey } from '../keys/seals.ts';
import { MAX_HEADS } from '../log/entry.ts';
import { addressOf, type EpochNode, isKind, leadsTo, type Node, precedes } from '../roster/graph.ts';
import { MEMBER } from '../roster/ranks.ts';
import { type Invite, members, openInvites, type Roster, recordOf } from '../roster/roster.ts';
import type { Mailbox, Mailboxes } from './mailbox.ts';
import type { Item } from './payload.ts';
import { postingKey } from './relay-record.ts';
import { writeSignal } from './signal.ts';

/** A roster entry in one of the mailboxes where it belongs. */
export interface Posting {
  key: string;
  node: Node;
  mailbox: Mailbox;
}

/**
 * A roster entry goes under the keys that were the latest when it was written, where those who were
 * members then will look, the one whom it removes included. An epoch entry goes under its own key too.
 */
function homesOf(node: Node): EpochNode[] {
  const homes = new Set(isKind(node, 'found', 'epoch') ? [node, ...node.epochs] : node.epochs);
  // If the seals of a leaver's own key are lost, nobody is left to make them again.
  for (const home of isKind(node, 'leave') ? homes : []) {
    if (home.seat === node.seat) for (const earlier of home.epochs) homes.add(earlier);
  }
  return [...homes];
}

export function postingsOf(replica: Replica, mailboxes: Mailboxes): Posting[] {
  const post = (node: Node, mailbox: Mailbox): Posting => ({ key: postingKey(mailbox, node.id), node, mailbox });
  const postings = replica.graph.nodes.flatMap((node) => {
    const keys = homesOf(node).flatMap((epoch) => replica.keyring.of(epoch) ?? []);
    // Under a key that nobody has, it would keep every newcomer from reading what follows it.
    const fallback = keys.length === 0 && leadsTo(node, replica.frontier) && replica.sendingKey;
    return (fallback ? [fallback] : keys).map((key) => post(node, mailboxes.roster(key)));
  });
  return [...postings, ...lateJoins(replica).map(({ join, proofKey }) => post(join, mailboxes.invite(proofKey)))];
}

/** Those whose join did not count may lack the keys to read why, and think that they are in. Admins tell them. */
function lateJoins({ roster, seat, graph }: Replica): { join: Node; proofKey: Id }[] {
  if (!roster || seat?.status !== 'member' || seat.rank === MEMBER) return [];
  return [...roster.seats.values()].flatMap(({ node, status }) => {
    const invite = status === 'pending' && isKind(node, 'join') ? graph.get(node.act.invite) : undefined;
    return isKind(invite, 'invite') && invite.act.sealingKey ? { join: node, proofKey: invite.act.proofKey } : [];
  });
}

export type Parcels = Map<Mailbox, Item[]>;

/**
 * The seals and notices that must be on a relay before these roster entries are. They are made afresh
 * for the present roster, by the author and by whoever puts the entries back, so none is ever stored.
 */
export function companionsOf(replica: Replica, mailboxes: Mailboxes, postings: readonly Posting[]): Parcels {
  const { roster, group, env } = replica;
  if (!roster || roster.ownership.disputed || replica.seat?.status !== 'member') return new Map();
  const nodes = new Set(postings.map(({ node }) => node));
  const roots = rootKeys(replica);
  const rotated = replica.roots.filter((root) => isKind(root, 'epoch') && nodes.has(root));
  const rotatedKeys = rotated.map((root) => replica.keyring.of(root) as EpochKey);
  const answered = new Set([...nodes].flatMap((node) => (isKind(node, 'answer') ? [node.act.seat] : [])));

  const parcels: { mailbox: Mailbox; item: Item }[] = [];
  const sealAll = (mailbox: Mailbox, keys: readonly EpochKey[], sealingKey: Uint8Array | null): void => {
    for (const { secret } of sealingKey ? keys : []) {
      const item = sealKey(group, secret, sealingKey as Uint8Array, env.random);
      if (item) parcels.push({ mailbox, item });
    }
  };
  for (const seat of members(roster)) {
    const keys = answered.has(seat.id) ? roots : rotatedKeys;
    if (keys.length > 0) sealAll(mailboxes.seals(addressOf(seat.node)), keys, recordOf(seat).sealingKey);
  }
  for (const seat of roster.seats.values()) {
    const { node, removals } = seat;
    // A seat that a recovery has ended is a thief's.
    const owed = removals.some((removal) => nodes.has(removal)) && !roster.isReplaced(seat.keys[0]);
    const keys = owed ? keysToReadRemoval(replica, node, removals) : [];
    if (keys.length > 0) sealAll(mailboxes.seals(addressOf(node)), keys, recordOf(seat).sealingKey);
  }
  for (const { node } of openInvites(roster)) {
    sealAll(mailboxes.invite(node.act.proofKey), nodes.has(node) ? roots : rotatedKeys, node.act.sealingKey);
  }
  for (const { join, proofKey } of lateJoins(replica)) {
    const mailbox = mailboxes.invite(proofKey);
    if (!postings.some((posting) => posting.node === join && posting.mailbox === mailbox)) continue;
    const heads = replica.frontier.slice(-MAX_HEADS).map(({ id }) => idBytes(id));
    parcels.push({ mailbox, item: writeSignal(replica, { kind: 'not-admitted', seat: idBytes(join.id), heads }) });
  }
  for (const invite of roster.invites.values()) {
    const declined = [...answered].filter((seat) => wasDeclined(roster, seat, invite));
    const changed = nodes.has(invite.node) || nodes.has(invite.closers[0] as Node) || declined.length > 0;
    if (changed)
      parcels.push({ mailbox: mailboxes.invite(invite.node.act.proofKey), item: noticeOf(invite, declined) });
  }
  return new Map(
    [...groupBy(parcels, ({ mailbox }) => mailbox)].map(([box, own]) => [box, own.map(({ item }) => item)]),
  );
}

/**
 * The keys under which a removal is published. They are from its target's own time, who may never have
 * been given them, and needs them to learn that they are out.
 */
function keysToReadRemoval({ roster, keyring }: Replica, join: Node, removals: readonly Node[]): EpochKey[] {
  const standing = [...(roster?.standing ?? [])];
  if (!standing.includes(join) || standing.some((node) => isKind(node, 'leave') && node.seat === join.id)) return [];
  return [...new Set(removals.flatMap(({ epochs }) => epochs))]
    .filter((epoch) => !removals.some((removal) => precedes(removal, epoch)))
    .flatMap((epoch) => keyring.of(epoch) ?? []);
}

function wasDeclined(roster: Roster, id: Id, invite: Invite): boolean {
  const seat = roster.seats.get(id);
  return seat?.status === 'declined' && isKind(seat.node, 'join') && seat.node.act.invite === invite.node.id;
}

function noticeOf(invite: Invite, declined: readonly Id[]): Item {
  const { id, act } = invite.node;
  return {
    type: 'notice',
    invite: idBytes(id),
    status: closedAs(invite),
    needsApproval: !act.sealingKey,
    expires: act.expires,
    title: act.title,
    declined: declined.slice(-MAX_DECLINED).map(idBytes),
  };
}
