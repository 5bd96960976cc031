import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import type { Entry } from '../log/entry.ts';
import { writeRun } from '../log/run.ts';
import { includes, subtract, union } from '../ranges.ts';
import { findLack, type Have } from '../sync/have.ts';
import { toBatches } from '../sync/payload.ts';
import { addStock, nextChains, offered, type Stock, stockOf, stockOfEntries, without } from '../sync/stock.ts';

const ROSTER_ENTRIES_AT_ONCE = 256;

export interface Shipment {
  payload: Uint8Array;
  /** What the peer holds once it has stored this. */
  stock: Stock;
}

export const shipmentsOf = (chains: readonly Entry[][]): Shipment[] =>
  toBatches(chains, writeRun).map(({ things, payload }) => ({ payload, stock: stockOfEntries(things.flat()) }));

/** What one linked peer is known to hold, and so what to send it next. */
export class Exchange {
  private readonly theirs: Stock = new Map();
  /** Roster entries that it asked for by id. */
  private asked: Entry[] = [];
  private described = false;

  note(stock: Stock): void {
    addStock(this.theirs, stock);
  }

  /** The peer's own word replaces what was assumed, since it may have had to drop something. */
  async takeHave(replica: Replica, have: Have, last: boolean): Promise<void> {
    const lack = await findLack(replica, have);
    const claimed = new Map(have.logs.map(([device, held]) => [device, union(held)]));
    for (const { device } of replica.logs.all.filter((log) => have.from <= log.device && log.device <= have.to)) {
      this.theirs.set(device, subtract(claimed.get(device) ?? [], lack.logs.get(device) ?? []));
    }
    if (lack.nodes.length > 0) this.asked = lack.nodes.map(({ entry }) => entry);
    this.described ||= last;
  }

  /** The roster first, then the newest content. A member passes on everything, and a leaver only their own. */
  async next(replica: Replica): Promise<Shipment[]> {
    if (!this.described) return [];
    const answersFor = (device: Id): boolean => replica.seat?.status === 'member' || replica.owns(device);
    const logs = replica.logs.all.filter(({ device }) => answersFor(device));
    const wanted = without(stockOf(logs.map((log) => [log.device, offered(replica, log)])), this.theirs);
    if (wanted.size === 0 && this.asked.length === 0) return [];

    const lacking = replica.graph.nodes.filter(({ entry }) => includes(wanted.get(entry.device) ?? [], entry.seq));
    const roster = [...this.asked.splice(0), ...lacking.slice(0, ROSTER_ENTRIES_AT_ONCE).map(({ entry }) => entry)];
    const { chains, covered } =
      roster.length > 0
        ? { chains: roster.map((entry) => [entry]), covered: stockOfEntries(roster) }
        : await nextChains(replica, wanted, 'newest');
    this.note(covered);
    return shipmentsOf(chains);
  }
}
