import { readContent, streamOf } from '../content/kinds.ts';
import { MAX_UNREAD } from '../limits.ts';
import type { Entry } from '../log/entry.ts';
import type { LogInfo, Point } from '../log/log-store.ts';
import { rangesOf, union } from '../ranges.ts';
import { addressOf } from '../roster/graph.ts';
import type { LogStanding } from '../roster/roster.ts';
import { rowKey } from '../storage/row-index.ts';
import type { Replica } from './replica.ts';

/** Keeps the streams equal to the content that the roster lets count, whichever of the two came first. */

export function isFromAnother(replica: Replica, { device }: Entry): boolean {
  const author = replica.seatOf(device)?.node;
  return author !== undefined && addressOf(author) !== replica.env.identity.address;
}

async function setShown(replica: Replica, log: LogInfo, entry: Entry, shown: boolean): Promise<void> {
  const content = readContent(entry);
  const stream = content && streamOf(content);
  if (!stream) return;
  const key = rowKey(entry);
  const index = replica.stream(stream);
  if (!(await (shown ? index.add([key, log.number, entry.seq]) : index.remove(key)))) return;

  const { unread, profile, newsAfter } = replica.state;
  if (stream === 'profile') replica.update({ profile: { ...profile, changes: profile.changes + 1 } });
  else if (!shown) replica.update({ unread: unread.filter((other) => other !== key) });
  else if (entry.time > newsAfter) {
    const counts = isFromAnother(replica, entry);
    replica.update({
      activeAt: replica.env.clock.now(),
      ...(counts && unread.length < MAX_UNREAD && { unread: [...unread, key] }),
    });
  }
}

/** One's own messages stay on screen when they do not count, marked as failed. */
const isOwnMessage = (replica: Replica, entry: Entry): boolean =>
  replica.owns(entry.device) && readContent(entry)?.kind === 'message';

/** Follows the chains down from the sought entries as far as they are held, and returns what it passed. */
async function followCut(replica: Replica, log: LogInfo, named: readonly Point[]): Promise<Entry[]> {
  const passed: Entry[] = [];
  const sought = new Map<string, Point>();
  for (const start of log.sought) {
    for (let point: Point | undefined = start; point; ) {
      const entry: Entry | undefined = await replica.logs.find(log.device, point);
      if (!entry) {
        sought.set(point.id, point);
        break;
      }
      passed.push(entry);
      const { previous, seq } = entry;
      point = previous && !named.some(({ id }) => id === previous) ? { seq: seq - 1, id: previous } : undefined;
    }
  }
  if (passed.length > 0) {
    const linked = union(log.linked, rangesOf(passed.map(({ seq }) => seq)));
    replica.logs.update(log, { linked, sought: [...sought.values()] });
  }
  return passed;
}

const labelOf = (standing: LogStanding): string =>
  standing.kind === 'cut'
    ? `${standing.hidden}:${standing.points.map(({ seq, id }) => `${seq}-${id}`)}`
    : standing.kind;

/** Indexes again each log whose standing has changed. */
export async function followRoster(replica: Replica): Promise<void> {
  for (const log of replica.logs.all) {
    const standing = replica.standingOf(log.device);
    const indexedAs = labelOf(standing);
    if (log.indexedAs === indexedAs) continue;
    const cut = standing.kind === 'cut' ? standing : undefined;
    replica.logs.update(log, { indexedAs, linked: [], sought: cut?.points ?? [] });
    const linked = cut ? await followCut(replica, log, cut.points) : [];
    const kept = new Set(cut?.hidden ? [] : linked.map(({ id }) => id));
    for (const entry of await replica.logs.read(log, log.held)) {
      const counts = standing.kind === 'open' || kept.has(entry.id);
      await setShown(replica, log, entry, counts || (!cut?.hidden && isOwnMessage(replica, entry)));
    }
  }
}

/** Indexes entries of one log that were just stored. */
export async function indexFresh(replica: Replica, log: LogInfo, entries: readonly Entry[]): Promise<void> {
  const standing = replica.standingOf(log.device);
  const linked = standing.kind === 'cut' ? await followCut(replica, log, standing.points) : [];
  const counting = standing.kind === 'cut' ? (standing.hidden ? [] : linked) : standing.kind === 'open' ? entries : [];
  for (const entry of counting) await setShown(replica, log, entry, true);
}
