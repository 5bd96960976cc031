import type { Params } from '../api/requests.ts';
import type { MessagePage, MessageView, Person } from '../api/views.ts';
import { type Item, readRows } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { writeAddress } from '../identity/record.ts';
import type { LogInfo } from '../log/log-store.ts';
import type { SeatNode } from '../roster/graph.ts';
import { addressOf } from '../roster/graph.ts';
import type { Seat } from '../roster/roster.ts';
import type { GroupSync } from '../sync/group-sync.ts';
import { gapsIn } from '../sync/have.ts';
import { deliveryOf } from './delivery.ts';

const people = new WeakMap<SeatNode, Person>();

export function personOf({ node }: Seat): Person {
  if (!people.has(node)) people.set(node, { address: writeAddress(addressOf(node)), name: node.act.name });
  return people.get(node) as Person;
}

/** While history is still coming in, a hole in a log is no gap yet. */
export const isSyncing = (replica: Replica, { relays }: GroupSync): boolean =>
  !relays.hasRead(replica, 'content') && relays.links.some(({ serving }) => serving);

export function messageViews(replica: Replica, sync: GroupSync, items: readonly Item[]): MessageView[] {
  const syncing = isSyncing(replica, sync);
  return items.flatMap(({ key, entry, content }) => {
    const seat = replica.seatOf(entry.device);
    if (content.kind !== 'message' || !seat) return [];
    const gaps = syncing ? [] : gapsIn(replica, replica.logs.info(entry.device) as LogInfo);
    const gap = gaps.find(([, last]) => last === entry.seq - 1);
    return {
      key,
      author: personOf(seat),
      mine: addressOf(seat.node) === replica.env.identity.address,
      text: content.text,
      sentAt: content.at,
      delivery: deliveryOf(replica, sync, entry),
      missingBefore: gap ? gap[1] - gap[0] + 1 : 0,
    };
  });
}

export async function messagePage(
  replica: Replica,
  sync: GroupSync,
  { before, after, limit }: Omit<Params<'messages'>, 'group'>,
): Promise<MessagePage> {
  const chat = replica.stream('chat');
  const rows = after === undefined ? await chat.before(before, limit) : await chat.after(after, limit);
  const [first, last] = [rows[0]?.[0], rows.at(-1)?.[0]];
  // With no rows, the cursor's own message is on the other side.
  const hasOlder = first ? (await chat.before(first, 1)).length > 0 : after !== undefined;
  const hasNewer = last ? (await chat.after(last, 1)).length > 0 : before !== undefined && after === undefined;
  return { messages: messageViews(replica, sync, await readRows(replica, rows)), hasOlder, hasNewer };
}
