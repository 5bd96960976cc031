import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import { type Ranges, subtract, union } from '../ranges.ts';
import { noteDelivered, RelayRecord } from './relay-record.ts';
import { addStock, type Stock, stockOf, without } from './stock.ts';

const STORAGE_KEY = 'receipts';

const readReceipts = async ({ shelf }: Replica): Promise<Stock> =>
  new Map(await shelf.get<[Id, Ranges][]>(STORAGE_KEY));

/** A member holds `stock`, so this device's entries among it stay sent whatever a relay loses. */
export async function noteReceipt(replica: Replica, stock: Stock): Promise<void> {
  const receipts = await readReceipts(replica);
  const own = stockOf(replica.state.ownLogs.map((device) => [device, union(stock.get(device) ?? [])]));
  if (without(own, receipts).size === 0) return;
  addStock(receipts, own);
  replica.shelf.put(STORAGE_KEY, [...receipts]);
  noteDelivered(replica, own);
}

/** This device's entries that neither a member nor one of these relays is known to hold no longer count as sent. */
export async function retractDelivered(replica: Replica, relays: readonly string[]): Promise<void> {
  const { ownLogs, delivered } = replica.state;
  const held = await readReceipts(replica);
  for (const url of relays) {
    const record = await RelayRecord.open(replica, url);
    addStock(held, stockOf(ownLogs.map((device) => [device, record.held(device)])));
  }
  for (const [device, lost] of without(deliveredOf(replica), held)) {
    replica.update({ delivered: { ...replica.state.delivered, [device]: subtract(delivered[device] ?? [], lost) } });
  }
}

export const deliveredOf = ({ state }: Replica): Stock =>
  stockOf(state.ownLogs.map((device) => [device, state.delivered[device] ?? []]));
