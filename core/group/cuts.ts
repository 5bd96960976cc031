import { type Id, idBytes } from '../codec.ts';
import type { Entry } from '../log/entry.ts';
import { type Range, union } from '../ranges.ts';
import { MAX_CUTS } from '../roster/acts.ts';
import type { Replica } from './replica.ts';

export interface Cut {
  device: Uint8Array;
  seq: number;
  id: Uint8Array;
}

async function lastUntil(
  { logs }: Replica,
  device: Id,
  [first, last]: Range,
  until: number,
): Promise<Entry | undefined> {
  for (let seq = last; seq >= first; seq--) {
    const entry = (await logs.at(device, seq)).find(({ time }) => time <= until);
    if (entry) return entry;
  }
  return undefined;
}

/**
 * Names the end of each stretch held, so that a gap in this replica does not void all that came before it.
 * There may be no room for all, so every device's last stretch comes first, oldest device first.
 */
export async function cutsOf(
  replica: Replica,
  devices: readonly Id[],
  until: number = Number.POSITIVE_INFINITY,
): Promise<Cut[]> {
  const logs = devices.flatMap((device) => replica.logs.info(device) ?? []);
  const found: { turn: number; cut: Cut }[] = [];
  for (const { device, held, erased } of logs) {
    let turn = 0;
    for (const range of union(held, erased).toReversed()) {
      const entry = turn < MAX_CUTS && (await lastUntil(replica, device, range, until));
      if (entry) found.push({ turn: turn++, cut: { device: idBytes(device), seq: entry.seq, id: idBytes(entry.id) } });
    }
  }
  return found.sort((a, b) => a.turn - b.turn).map(({ cut }) => cut);
}
