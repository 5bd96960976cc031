import type { Store } from '../ports.ts';
import { unlessDamaged } from '../storage/damage.ts';
import { Shelf } from '../storage/shelf.ts';
import type { KeyRecord } from './records.ts';

const PREFIX = 'keychain/';

/**
 * The vault does not encrypt names, so a key goes by a number and not by its id. Undefined is a slot that cannot be
 * read, and null one that the user has given up.
 */
export type Slots = readonly (KeyRecord | null | undefined)[];

export async function readSlots(store: Store): Promise<Slots> {
  const numbers = (await store.keys(PREFIX)).map((name) => Number(name.slice(PREFIX.length)));
  const count = numbers.reduce((most, number) => (number >= most ? number + 1 : most), 0);
  const names = Array.from({ length: count }, (_, slot) => String(slot));
  const shelf = new Shelf(store, PREFIX);
  const together = await shelf.getMany<KeyRecord | null>(names).catch(unlessDamaged);
  return together ?? Promise.all(names.map((name) => shelf.get<KeyRecord | null>(name).catch(unlessDamaged)));
}

/** Writes those that are not the same object as before, and says whether there were any. */
export async function writeSlots(store: Store, before: Slots, after: Slots): Promise<boolean> {
  const shelf = new Shelf(store, PREFIX);
  for (const [slot, record] of after.entries()) if (record !== before[slot]) shelf.put(String(slot), record);
  const { changed } = shelf;
  await shelf.flush();
  return changed;
}
