import type { Id } from '../codec.ts';
import { rowOf } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { MAIN_CHANNEL } from '../log/preface.ts';
import { isKind, type Node, ofKind } from '../roster/graph.ts';
import type { Roster } from '../roster/roster.ts';
import { refile } from './filing.ts';
import { shownIn } from './streams.ts';

const STORAGE_KEY = 'ruled';
const followed = new WeakSet<Roster>();

/** Brings the conversation up to the admins' deletions and the changes of its lifetime, as they now stand. */
export async function followRules(replica: Replica): Promise<void> {
  const { roster, shelf, graph } = replica;
  if (!roster || followed.has(roster)) return;
  const before = new Set(await shelf.get<Id[]>(STORAGE_KEY));
  const now = new Set(ofKind([...roster.standing], 'erase', 'lifetime').map(({ id }) => id));
  const changed = [...new Set([...before, ...now])].filter((id) => before.has(id) !== now.has(id));
  for (const id of changed) {
    const node = graph.get(id) as Node;
    if (isKind(node, 'erase'))
      await refile(replica, { channel: node.act.channel ?? MAIN_CHANNEL, key: node.act.message });
    else await shownIn(replica, MAIN_CHANNEL).set(rowOf(replica, node.entry), now.has(id));
  }
  if (changed.length > 0) shelf.put(STORAGE_KEY, [...now]);
  followed.add(roster);
}
