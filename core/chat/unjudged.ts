import { readContent } from '../content/kinds.ts';
import type { Replica } from '../group/replica.ts';
import { type Entry, prefaceOf } from '../log/entry.ts';
import { addressOf } from '../roster/graph.ts';
import { erasureKey } from '../roster/roster.ts';
import { rowKey } from '../storage/row-index.ts';
import { correctedNow, deleterOf, hasExpired, isGone } from './fate.ts';

/** Entries that wait to be judged are on disk too, perhaps for ever, so their bodies go as stored ones' do. */

const isDeletion = (entry: Entry): boolean => readContent(entry)?.kind === 'delete';

/** Looks only at the messages that `news` bears on, and at those that an admin has deleted. */
export async function eraseDeletedWaiting(replica: Replica, news: readonly Entry[]): Promise<void> {
  const waiting = replica.waiting.entries.flatMap((entry) => {
    const preface = entry.body && prefaceOf(entry);
    if (!preface) return [];
    const ref = { channel: preface.channel, key: preface.about ?? rowKey(entry) };
    return { entry, ref, name: erasureKey(ref.channel, ref.key), isRemark: preface.about !== null };
  });
  if (waiting.length === 0) return;
  const stirred = new Set(news.map((entry) => prefaceOf(entry)?.about ?? rowKey(entry)));
  const gone = new Set<string>();
  for (const { entry, ref, name, isRemark } of waiting) {
    if (gone.has(name) || !(stirred.has(ref.key) || replica.roster?.erasures.has(name))) continue;
    const author = replica.seatOf(entry.device)?.node;
    if (await (isRemark ? isGone(replica, ref) : deleterOf(replica, ref, author && addressOf(author)))) gone.add(name);
  }
  const doomed = waiting.filter(({ entry, name, isRemark }) => gone.has(name) && !(isRemark && isDeletion(entry)));
  replica.waiting.erase(new Set(doomed.map(({ entry }) => entry)));
}

/** Returns how long it is until more has expired. */
export function eraseExpiredWaiting(replica: Replica): number {
  const expired = new Set<Entry>();
  let soonest = Number.POSITIVE_INFINITY;
  for (const entry of replica.waiting.entries) {
    const preface = entry.body && prefaceOf(entry);
    if (!preface || preface.expires === null) continue;
    if (hasExpired(replica, preface)) expired.add(entry);
    else soonest = Math.min(soonest, preface.expires);
  }
  replica.waiting.erase(expired);
  return Math.max(1, soonest - correctedNow(replica));
}
