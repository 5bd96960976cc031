import type { Id } from '../codec.ts';
import { type EpochNode, isKind, latest, type Node, ofKind, precedes } from '../roster/graph.ts';
import { members, openInvites, type Roster, rosterBefore } from '../roster/roster.ts';

/** Who should hold the group's key: its members' seats, and the open invites that need no approval. */
export function rightfulHolders(roster: Roster): Set<Id> {
  const invites = openInvites(roster).filter(({ node }) => node.act.sealingKey);
  return new Set([...members(roster).map((seat) => seat.id), ...invites.map(({ node }) => node.id)]);
}

export const sameHolders = (a: Set<Id>, b: Set<Id>): boolean => a.size === b.size && [...a].every((id) => b.has(id));

/** What precedes an entry never changes, so this is worked out once for each list of trusted hand-overs. */
const firstHolders = new WeakMap<Node, { trusted: readonly Id[]; holders: Set<Id> }>();

/** Those for whom the key was made, and those to whom a holder has passed it since. */
function holdersOf(epoch: EpochNode, nodes: readonly Node[], rightful: Set<Id>, roster: Roster): Set<Id> {
  const { trusted } = roster;
  let first = firstHolders.get(epoch);
  if (first?.trusted !== trusted) {
    const holders = isKind(epoch, 'found') ? new Set([epoch.id]) : rightfulHolders(rosterBefore(epoch, nodes, trusted));
    first = { trusted, holders };
    firstHolders.set(epoch, first);
  }
  const holders = new Set(first.holders);
  for (const node of nodes) {
    // A joiner who was not let in holds only what their invite holds, and the invite is counted.
    if (isKind(node, 'join') && holders.has(node.act.invite) && rightful.has(node.id)) holders.add(node.id);
    if (!holders.has(node.seat) || !precedes(epoch, node) || roster.isReplaced(node)) continue;
    if (isKind(node, 'invite') && node.act.sealingKey) holders.add(node.id);
    if (isKind(node, 'answer') && node.act.approve) holders.add(node.act.seat);
  }
  return holders;
}

/** For everyone who is out, the acts that put them out. */
function exitsOf(roster: Roster): (readonly Node[])[] {
  const leaves = ofKind([...roster.standing], 'leave');
  const seats = [...roster.seats.values()]
    .filter(({ status }) => status === 'removed' || status === 'left')
    .map((seat) => [...seat.removals, ...leaves.filter((leave) => leave.seat === seat.id)])
    // A seat that its person has abandoned is put out by the recovery.
    .filter((acts) => acts.length > 0);
  const recovered = members(roster).flatMap(({ keys }) => (isKind(keys[0], 'recover') ? [keys] : []));
  const invites = [...roster.invites.values()].filter(({ node, closers }) => node.act.sealingKey && closers.length > 0);
  return [...seats, ...recovered, ...invites.map(({ closers }) => closers)];
}

/**
 * The epochs under which content may be sent: the latest ones, where their holders are exactly the
 * rightful ones. An epoch must also follow every exit, since a member who asks is given the latest
 * keys without an entry that says so.
 */
export function qualifyingEpochs(nodes: readonly Node[], roster: Roster): EpochNode[] {
  if (roster.ownership.disputed) return [];
  const epochs = ofKind(nodes, 'found', 'epoch');
  const rightful = rightfulHolders(roster);
  const exits = exitsOf(roster);
  return latest(epochs.filter((epoch) => roster.standing.has(epoch))).filter(
    (epoch) =>
      exits.every((acts) => acts.some((exit) => precedes(exit, epoch))) &&
      !epochs.some((other) => other !== epoch && other.act.commitment === epoch.act.commitment) &&
      sameHolders(holdersOf(epoch, nodes, rightful, roster), rightful),
  );
}
