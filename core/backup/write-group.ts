import { PART_BYTES, type Remainder } from '../api/backup.ts';
import { readDraft } from '../chat/drafts.ts';
import { readingOf } from '../chat/unread.ts';
import { type Id, idBytes } from '../codec.ts';
import { Fault } from '../errors.ts';
import type { Replica } from '../group/replica.ts';
import { ownSeats } from '../group/resuming.ts';
import { rootKeys } from '../group/rotation.ts';
import type { Entry } from '../log/entry.ts';
import type { LogInfo } from '../log/log-store.ts';
import { MAIN_CHANNEL } from '../log/preface.ts';
import { toChains, writeRun } from '../log/run.ts';
import { type Range, type Ranges, sizeOf, subtract, union } from '../ranges.ts';
import { unlessDamaged } from '../storage/damage.ts';
import { writeRecord } from './records.ts';

/** As in storage, so that one read serves one stretch. */
const STRETCH_SEQS = 64;

const storedOf = ({ held, erased }: LogInfo): Ranges => union(held, erased);

export const countEntries = ({ graph, logs }: Replica): number =>
  logs.all.reduce((sum, log) => sum + sizeOf(storedOf(log)), graph.size);

/** Someone who is still asking to join has no seat for another device to take up. */
export const wasEntered = (replica: Replica): boolean =>
  replica.state.resuming || ownSeats(replica).some(({ status }) => status !== 'pending' && status !== 'declined');

/** Logs only grow, so these ranges fix the group as it is now, whatever arrives while it is written. */
export const snapshotOf = ({ graph, logs }: Replica): Remainder => ({
  roster: [0, graph.size],
  logs: logs.all.map((log) => [log.device, storedOf(log)]),
});

export function openingRecord(replica: Replica): Uint8Array {
  const { group, roster, state, keyring } = replica;
  const roots = rootKeys(replica);
  return writeRecord({
    kind: 'group',
    group: idBytes(group),
    relays: [...(roster?.relays ?? state.extraRelays.map(({ url }) => url))],
    // A keyring that overflows keeps the last, and these open the rest.
    keys: [...keyring.all.filter((key) => !roots.includes(key)), ...roots].map(({ secret }) => secret),
    handOvers: state.handOvers.map(idBytes),
    invites: Object.entries(state.inviteSecrets).map(([invite, secret]) => [idBytes(invite as Id), secret]),
    directLinks: state.directLinks,
  });
}

export async function closingRecord(replica: Replica): Promise<Uint8Array> {
  const { group, reading, alerts, newsAfter, time, activeAt } = replica.state;
  return writeRecord({
    kind: 'group-end',
    group: idBytes(group),
    readAt: readingOf(replica, MAIN_CHANNEL).readAt || Math.min(newsAfter, time),
    channels: Object.entries(reading).flatMap(([channel, { readAt }]) =>
      channel ? [[channel, readAt || Math.min(newsAfter, time)] as [string, number]] : [],
    ),
    alerts: Object.entries(alerts),
    activeAt: Math.max(0, Math.floor(activeAt)),
    draft: (await readDraft(replica).catch(unlessDamaged)) ?? '',
  });
}

/** Every signature is kept, so that the restored device can pass on any stretch as the old one could. */
function entriesRecord(group: Id, chain: readonly Entry[]): Uint8Array {
  const run = writeRun(chain);
  for (const [index, row] of run.rows.entries()) row[4] = (chain[index] as Entry).signature;
  return writeRecord({ kind: 'entries', group: idBytes(group), run });
}

/** Takes the newest stretch of the log that has the largest share left, so that the logs go back in time together. */
async function takeStretch({ logs }: Replica, left: Map<Id, Ranges>): Promise<{ found: Entry[]; lost: number }> {
  const topOf = (device: Id): Range => left.get(device)?.at(-1) as Range;
  const share = (device: Id): number => (topOf(device)[1] + 1) / ((logs.info(device)?.tip?.seq ?? 0) + 1);
  const device = [...left.keys()].reduce((best, other) => (share(other) > share(best) ? other : best));
  const log = logs.info(device);
  if (!log) throw new Fault('unknown-group');
  const [first, last] = topOf(device);
  const stretch: Range = [Math.max(first, last - (last % STRETCH_SEQS)), last];
  const rest = subtract(left.get(device) as Ranges, [stretch]);
  if (rest.length > 0) left.set(device, rest);
  else left.delete(device);
  const found = (await logs.read(log, [stretch]).catch(unlessDamaged)) ?? [];
  return { found, lost: sizeOf([stretch]) - new Set(found.map(({ seq }) => seq)).size };
}

/**
 * The next part of a group's entries. The roster goes first, in the order in which it was accepted. Logs go newest
 * first: each entry then has its own signature, or comes after the entry or the cut that vouches for it.
 */
export async function nextEntries(
  replica: Replica,
  remainder: Remainder,
): Promise<{ records: Uint8Array[]; entries: number; lost: number; remainder: Remainder | null }> {
  const left = new Map(remainder.logs.filter(([, ranges]) => ranges.length > 0) as [Id, Ranges][]);
  const records: Uint8Array[] = [];
  let [[next, end], size, entries, lost] = [remainder.roster, 0, 0, 0];
  if (end > replica.graph.size) throw new Fault('unknown-group');
  const isDone = (): boolean => next >= end && left.size === 0;
  while (size < PART_BYTES && !isDone()) {
    const stretch = next < end ? undefined : await takeStretch(replica, left);
    lost += stretch?.lost ?? 0;
    const chains = stretch
      ? toChains(stretch.found, PART_BYTES).sort((a, b) => lastSeq(b) - lastSeq(a))
      : [[replica.graph.nodes[next++]?.entry as Entry]];
    for (const chain of chains) {
      const record = entriesRecord(replica.group, chain);
      records.push(record);
      size += record.length;
      entries += chain.length;
    }
  }
  return { records, entries, lost, remainder: isDone() ? null : { roster: [next, end], logs: [...left] } };
}

const lastSeq = (chain: readonly Entry[]): number => (chain.at(-1) as Entry).seq;
