import type { Id } from '../codec.ts';
import { markOf } from '../invite/code.ts';
import type { Entry } from '../log/entry.ts';
import { type Node, ofKind } from '../roster/graph.ts';
import type { Replica } from './replica.ts';

/** What a device takes on trust: the invite that a pasted code names by hash, and the hand-overs that it saw first. */

export const findInvite = ({ graph }: Replica, mark: string | null): Node<'invite'> | undefined =>
  ofKind(graph.nodes, 'invite').find(({ id }) => markOf(id) === mark);

/** The code's invite and what it builds on, of the entries that wait. A newcomer cannot do without them. */
export function anchored({ state }: Replica, waiting: Iterable<Entry>): Set<Entry> {
  const byId = new Map([...waiting].reverse().flatMap((entry) => (entry.roster ? [[entry.id, entry] as const] : [])));
  const found = new Set([...byId.values()].filter(({ id }) => markOf(id) === state.inviteMark));
  for (const { device, heads } of found) {
    for (const id of [device, ...heads]) if (byId.has(id)) found.add(byId.get(id) as Entry);
  }
  return found;
}

export function trustHandOvers(replica: Replica, ids: readonly Id[]): void {
  const { handOvers } = replica.state;
  const fresh = ids.filter((id) => !handOvers.includes(id));
  if (fresh.length > 0) replica.update({ handOvers: [...handOvers, ...fresh] });
}

/** Of rival hand-overs that came together, a device holds to those of whoever gave it a code. */
export function settleDispute(replica: Replica): void {
  if (!replica.roster?.ownership.disputed) return;
  trustHandOvers(replica, findInvite(replica, replica.state.inviteMark)?.act.handOvers ?? []);
}
