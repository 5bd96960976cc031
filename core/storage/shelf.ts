import { decodeTrusted, encode } from '../codec.ts';
import type { Store } from '../ports.ts';

const CACHED_VALUES = 64;

/** How a value in memory differs from its stored form. */
export interface Form<Value, Stored> {
  store(value: Value): Stored;
  revive(stored: Stored): Value;
}

/**
 * The values under one key prefix. Changes gather in memory until `flush` writes them as one commit.
 * A key that starts with a slash lies outside the prefix. A value that was read is shared, not copied: whoever changes it must `put` it.
 */
export class Shelf {
  /** Grows with every change, so that what was worked out from the values can be kept until then. */
  revision = 0;
  private readonly store: Store;
  private readonly prefix: string;
  private readonly cache = new Map<string, unknown>();
  /** A null writer deletes the key. */
  private readonly pending = new Map<string, (() => unknown) | null>();

  constructor(store: Store, prefix: string) {
    this.store = store;
    this.prefix = prefix;
  }

  get changed(): boolean {
    return this.pending.size > 0;
  }

  isCached(key: string): boolean {
    return this.cache.has(key);
  }

  async get<Value, Stored = Value>(key: string, form?: Form<Value, Stored>): Promise<Value | undefined> {
    return this.cache.has(key) ? this.touch<Value>(key) : (await this.getMany([key], form))[0];
  }

  async getMany<Value, Stored = Value>(keys: string[], form?: Form<Value, Stored>): Promise<(Value | undefined)[]> {
    const absent = [...new Set(keys)].filter((key) => !this.cache.has(key));
    const found = absent.length > 0 ? await this.store.get(absent.map((key) => this.fullKey(key))) : [];
    for (const [index, key] of absent.entries()) {
      const data = found[index];
      if (this.cache.has(key)) continue;
      this.cache.set(key, data && (form ? form.revive(decodeTrusted<Stored>(data)) : decodeTrusted<Value>(data)));
    }
    return keys.map((key) => this.touch<Value>(key));
  }

  /** The value is encoded at the flush, so later changes to it are written too. */
  put<Value, Stored = Value>(key: string, value: Value, form?: Form<Value, Stored>): void {
    this.revision++;
    this.cache.set(key, value);
    this.pending.set(key, () => (form ? form.store(value) : value));
  }

  /** For large values, which would crowd the cache. It sees only what has been flushed. */
  async getUncached(key: string): Promise<Uint8Array | undefined> {
    const [data] = await this.store.get([this.fullKey(key)]);
    return data && decodeTrusted<Uint8Array>(data);
  }

  putUncached(key: string, data: Uint8Array): void {
    this.revision++;
    this.pending.set(key, () => data);
  }

  delete(key: string): void {
    this.revision++;
    this.cache.set(key, undefined);
    this.pending.set(key, null);
  }

  /** Also the moment at which the cache shrinks, when nobody is in the middle of changing a value. */
  async flush(): Promise<void> {
    if (this.changed) {
      const writes = [...this.pending].map(([key, write]) => [this.fullKey(key), write && encode(write())] as const);
      await this.store.commit(new Map(writes));
      // A bulk write would push out all that the screen keeps asking for.
      if (this.pending.size > CACHED_VALUES) for (const key of this.pending.keys()) this.cache.delete(key);
      this.pending.clear();
    }
    for (const key of this.cache.keys()) {
      if (this.cache.size <= CACHED_VALUES) break;
      this.cache.delete(key);
    }
  }

  /** Deletes everything under the prefix, and the keys named. */
  async erase(...also: string[]): Promise<void> {
    const keys = [...(await this.store.keys(this.prefix)), ...also.map((key) => this.fullKey(key))];
    await this.store.commit(new Map(keys.map((key) => [key, null])));
  }

  /** Re-inserting keeps the map in order of last use. */
  private touch<Value>(key: string): Value | undefined {
    const value = this.cache.get(key) as Value | undefined;
    this.cache.delete(key);
    this.cache.set(key, value);
    return value;
  }

  private fullKey(key: string): string {
    return key.startsWith('/') ? key.slice(1) : this.prefix + key;
  }
}
