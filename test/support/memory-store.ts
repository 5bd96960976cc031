import { Fault } from '../../core/errors.ts';
import type { Store, Writes } from '../../core/ports.ts';

/** A `Store` in memory. Values are copied in and out, as a disk would. */
export class MemoryStore implements Store {
  readonly rows = new Map<string, Uint8Array>();
  /** While set, every commit that stores a value fails as on a full disk. Deleting still works. */
  full = false;

  async get(keys: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    return keys.map((key) => {
      const value = this.rows.get(key);
      return value && new Uint8Array(value);
    });
  }

  async keys(prefix: string): Promise<string[]> {
    return [...this.rows.keys()].filter((key) => key.startsWith(prefix)).sort();
  }

  async commit(writes: Writes): Promise<void> {
    if (this.full && [...writes.values()].some((value) => value !== null)) throw new Fault('storage-full');
    for (const [key, value] of writes) {
      if (value === null) this.rows.delete(key);
      else this.rows.set(key, new Uint8Array(value));
    }
  }

  /** A copy of the disk as it is now, as when a profile is copied or restored. */
  clone(): MemoryStore {
    const copy = new MemoryStore();
    for (const [key, value] of this.rows) copy.rows.set(key, new Uint8Array(value));
    return copy;
  }
}
