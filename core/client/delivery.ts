import type { Delivery, RelayState } from '../api/views.ts';
import type { Replica } from '../group/replica.ts';
import type { Entry } from '../log/entry.ts';
import { includes } from '../ranges.ts';
import type { GroupSync } from '../sync/group-sync.ts';
import { contentKey } from '../sync/outbox.ts';
import type { RelayLink } from '../sync/relay-link.ts';

type Failure = Extract<Delivery, { state: 'failed' }>;

const REASONS: Partial<Record<RelayState, Failure['reason']>> = {
  refusing: 'refused',
  forgetful: 'forgotten',
  silent: 'unanswered',
};

/** What one relay will do with an unsent entry. One that cannot be reached gives neither hope nor a reason. */
function prospect({ health, publisher }: RelayLink, { device, seq }: Entry): Delivery | undefined {
  const leftOut = publisher.leftOut.reasonFor(device, seq);
  if (leftOut) return { state: 'failed', reason: leftOut, detail: '' };
  const reason = REASONS[health.state];
  if (reason) return { state: 'failed', reason, detail: health.detail };
  return health.state === 'unreachable' ? undefined : { state: 'waiting' };
}

/** Null for an entry that this device did not write. */
export function deliveryOf(replica: Replica, sync: GroupSync, entry: Entry): Delivery | null {
  const { device, seq } = entry;
  if (!replica.owns(device)) return null;
  const standing = replica.standingOf(device);
  const pending = replica.seatOf(device)?.status === 'pending' && replica.seat?.status !== 'member';
  const counts =
    standing.kind === 'cut' ? includes(replica.logs.info(device)?.linked ?? [], seq) : standing.kind === 'open';
  const outside: Delivery = { state: 'failed', reason: 'not-a-member', detail: '' };
  if (!counts) return pending ? { state: 'waiting' } : outside;
  if (includes(replica.state.delivered[device] ?? [], seq)) return { state: 'sent' };
  if (replica.seat?.status !== 'member' && !contentKey(replica)) return outside;
  const prospects = sync.relays.links.flatMap((link) => prospect(link, entry) ?? []);
  const hope = sync.peers.linked || prospects.some(({ state }) => state === 'waiting');
  return (hope ? undefined : prospects[0]) ?? { state: 'waiting' };
}
