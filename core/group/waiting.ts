import { bytesToHex } from '@noble/hashes/utils.js';
import type { Id } from '../codec.ts';
import { chunks } from '../collections.ts';
import { type Entry, withoutBody } from '../log/entry.ts';
import { ENTRY_LIST } from '../storage/entry-form.ts';
import type { Shelf } from '../storage/shelf.ts';

const STORAGE_KEY = 'waiting';
const BATCH_ENTRIES = 128;
export const MAX_WAITING_BYTES = 8 * 1024 * 1024;
const MAX_NEEDED_BYTES = 4 * MAX_WAITING_BYTES;

/** A copy with a bad signature or no body must not keep out the good one. */
export const copyKey = (entry: Entry): string =>
  `${entry.id}${entry.body ? '+' : '-'}${entry.signature ? bytesToHex(entry.signature) : ''}`;

export const weightOf = (entry: Entry): number => 512 + entry.heads.length * 64 + (entry.body?.length ?? 0);
const weightOfAll = (entries: readonly Entry[]): number => entries.reduce((sum, entry) => sum + weightOf(entry), 0);

/** Entries that cannot be judged yet. When they outgrow the limit the oldest go, and are fetched again. */
export class Waiting {
  private readonly shelf: Shelf;
  private readonly batches: Map<number, Entry[]>;
  private ids: Set<Id> | undefined;

  private constructor(shelf: Shelf, batches: Map<number, Entry[]>) {
    this.shelf = shelf;
    this.batches = batches;
  }

  static async open(shelf: Shelf): Promise<Waiting> {
    const numbers = (await shelf.get<number[]>(STORAGE_KEY)) ?? [];
    const batches = await shelf.getMany(
      numbers.map((number) => `${STORAGE_KEY}/${number}`),
      ENTRY_LIST,
    );
    return new Waiting(shelf, new Map(numbers.map((number, index) => [number, batches[index] ?? []])));
  }

  get entries(): Entry[] {
    return [...this.batches.values()].flat();
  }

  has(id: Id): boolean {
    this.ids ??= new Set(this.entries.map((entry) => entry.id));
    return this.ids.has(id);
  }

  /** Makes `entries` the ones that wait, rewriting only the batches that differ. The `needed` ones go last. */
  keep(entries: ReadonlySet<Entry>, needed: () => ReadonlySet<Entry> = () => new Set()): void {
    const fresh = new Set(entries);
    for (const [number, batch] of this.batches) {
      const rest = batch.filter((entry) => fresh.delete(entry));
      if (rest.length < batch.length) this.write(number, rest);
    }
    let next = Math.max(-1, ...this.batches.keys());
    for (const batch of chunks([...fresh], BATCH_ENTRIES)) this.write(++next, batch);

    if (weightOfAll(this.entries) <= MAX_WAITING_BYTES) return;
    this.evict(needed(), MAX_WAITING_BYTES);
    this.evict(new Set(), MAX_NEEDED_BYTES);
  }

  /** Drops the bodies of these. Their headers still wait, once each. */
  erase(entries: ReadonlySet<Entry>): void {
    if (entries.size === 0) return;
    const copies = new Set(this.entries.map(copyKey));
    const headerOf = (entry: Entry): Entry[] => (copies.has(copyKey(withoutBody(entry))) ? [] : [withoutBody(entry)]);
    for (const [number, batch] of this.batches) {
      if (!batch.some((entry) => entries.has(entry))) continue;
      const rest = batch.flatMap((entry) => (entries.has(entry) ? headerOf(entry) : entry));
      this.write(number, rest);
    }
  }

  private evict(spared: ReadonlySet<Entry>, limit: number): void {
    let weight = weightOfAll(this.entries.filter((entry) => !spared.has(entry)));
    for (const [number, batch] of this.batches) {
      if (weight <= limit) break;
      const rest = batch.filter((entry) => spared.has(entry));
      weight -= weightOfAll(batch) - weightOfAll(rest);
      if (rest.length < batch.length) this.write(number, rest);
    }
  }

  private write(number: number, batch: Entry[]): void {
    if (batch.length > 0) {
      this.batches.set(number, batch);
      this.shelf.put(`${STORAGE_KEY}/${number}`, batch, ENTRY_LIST);
    } else {
      this.batches.delete(number);
      this.shelf.delete(`${STORAGE_KEY}/${number}`);
    }
    this.ids = undefined;
    this.shelf.put(STORAGE_KEY, [...this.batches.keys()]);
  }
}
