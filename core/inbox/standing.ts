import type { LetterState, Person } from '../api/views.ts';
import type { People } from '../chat/people.ts';
import type { Id } from '../codec.ts';
import type { Addressee } from '../group/local-state.ts';
import type { Replica } from '../group/replica.ts';
import { writeAddress } from '../identity/record.ts';
import { addressOf } from '../roster/graph.ts';
import { otherOf } from '../roster/pair.ts';
import type { Invite, Roster, Seat } from '../roster/roster.ts';

/** What a replica shows of its partner, and of the invites that were sent to an address. */

export const seatsOf = ({ seats }: Roster, address: Id): Seat[] =>
  [...seats.values()].filter(({ node }) => addressOf(node) === address);

export const isMember = (roster: Roster, address: Id): boolean =>
  seatsOf(roster, address).some(({ status }) => status === 'member');

const invitesTo = ({ invites }: Roster, address: Id): Invite[] =>
  [...invites.values()].filter(({ node }) => node.act.to?.address === address);

/** Someone whose name is not known goes by the end of their address. */
export function asPerson({ address, name }: Addressee): Person {
  const written = writeAddress(address);
  return { address: written, name: name || `…${written.slice(-10)}` };
}

export function partnerAddress({ roster, state, env }: Replica): Id | undefined {
  if (!state.device && state.joining?.partner) return state.joining.partner.address;
  return roster?.pair?.includes(env.identity.address) ? otherOf(roster.pair, env.identity.address) : undefined;
}

function seatedPartner(roster: Roster, address: Id): Seat | undefined {
  const seats = seatsOf(roster, address);
  return seats.find(({ status }) => status === 'member') ?? seats.find(({ status }) => status === 'left');
}

export function partnerOf(replica: Replica, people: People): Person | null {
  const { roster, state } = replica;
  const address = partnerAddress(replica);
  if (!address) return null;
  const seat = roster && seatedPartner(roster, address);
  if (seat) return people(seat);
  const called = roster && invitesTo(roster, address).findLast(({ node }) => node.act.to?.name)?.node.act.to;
  return asPerson(called ?? state.joining?.partner ?? { address, name: '' });
}

export function letterState({ state }: Replica, { node, joins, closers }: Invite): LetterState {
  const errand = state.errands[node.id];
  if (joins.length > 0) return 'accepted';
  if (closers.length > 0) return 'ended';
  if (!errand) return 'elsewhere';
  if (errand.received) return 'received';
  if (Object.keys(errand.posted).length > 0) return 'sent';
  return errand.unfound ? 'unfound' : 'sending';
}

export function requestState(replica: Replica): LetterState | null {
  const { roster, env, state } = replica;
  if (roster?.pair?.[0] !== env.identity.address) return null;
  const [, partner] = roster.pair;
  if (seatedPartner(roster, partner)) return 'accepted';
  const open = invitesTo(roster, partner).filter(({ closers }) => closers.length === 0);
  const invite = open.findLast(({ node }) => state.errands[node.id]) ?? open.at(-1);
  return invite ? letterState(replica, invite) : 'ended';
}
