import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import { type Ranges, subtract, union } from '../ranges.ts';
import { noteDelivered, RelayRecord } from './relay-record.ts';
import { addStock, type Stock, stockOf, without } from './stock.ts';

/** Which of this device's entries any other device holds, and which another person does. */
const ANY_DEVICE = 'receipts';
const ANOTHER_PERSON = 'received';

const readStock = async ({ shelf }: Replica, key: string): Promise<Stock> =>
  new Map(await shelf.get<[Id, Ranges][]>(key));

export const receivedByOthers = (replica: Replica): Promise<Stock> => readStock(replica, ANOTHER_PERSON);

async function addTo(replica: Replica, key: string, more: Stock): Promise<void> {
  const stock = await readStock(replica, key);
  if (without(more, stock).size === 0) return;
  addStock(stock, more);
  replica.shelf.put(key, [...stock]);
}

/** A member's device holds `stock`, so this device's entries among it stay sent whatever a relay loses. */
export async function noteReceipt(replica: Replica, holder: Id, stock: Stock): Promise<void> {
  const own = stockOf(replica.state.ownLogs.map((device) => [device, union(stock.get(device) ?? [])]));
  await addTo(replica, ANY_DEVICE, own);
  if (replica.seatOf(holder)?.id !== replica.seat?.id) await addTo(replica, ANOTHER_PERSON, own);
  noteDelivered(replica, own);
}

/** This device's entries that neither a member nor one of these relays is known to hold no longer count as sent. */
export async function retractDelivered(replica: Replica, relays: readonly string[]): Promise<void> {
  const { ownLogs, delivered } = replica.state;
  const held = await readStock(replica, ANY_DEVICE);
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
