import { Fault } from '../../core/errors.ts';
import type { ClientHost, Database, Disk, SessionMemory, Unlocked, Writes } from '../../core/ports.ts';
import { HEADER_ROW } from '../../core/storage/vault.ts';

type Rows = Map<string, Uint8Array>;

/** Values are copied in and out, as a disk would. */
abstract class MemoryDatabase implements Database {
  abstract get rows(): Rows;
  protected abstract isFull(): boolean;

  async get(keys: readonly string[]): Promise<(Uint8Array | undefined)[]> {
    const { rows } = this;
    return keys.map((key) => {
      const value = rows.get(key);
      return value && new Uint8Array(value);
    });
  }

  async keys(prefix: string): Promise<string[]> {
    return [...this.rows.keys()].filter((key) => key.startsWith(prefix)).sort();
  }

  async keysAfter(last: string, limit: number): Promise<string[]> {
    return (await this.keys('')).filter((key) => key > last).slice(0, limit);
  }

  async commit(writes: Writes): Promise<void> {
    const { rows } = this;
    if (this.isFull() && [...writes.values()].some((value) => value !== null)) throw new Fault('storage-full');
    for (const [key, value] of writes) {
      if (value === null) rows.delete(key);
      else rows.set(key, new Uint8Array(value));
    }
  }

  async header(): Promise<Uint8Array | undefined> {
    return (await this.get([HEADER_ROW]))[0];
  }

  setHeader(header: Uint8Array): Promise<void> {
    return this.commit(new Map([[HEADER_ROW, header]]));
  }
}

class NumberedDatabase extends MemoryDatabase {
  readonly #disk: MemoryStore;
  readonly #rows: Rows;

  constructor(disk: MemoryStore, rows: Rows) {
    super();
    this.#disk = disk;
    this.#rows = rows;
  }

  get rows(): Rows {
    if (![...this.#disk.databases.values()].includes(this.#rows)) throw new Error('This database was destroyed');
    return this.#rows;
  }

  protected isFull(): boolean {
    return this.#disk.full;
  }
}

/** A `Disk` in memory. It also stands for whichever of its databases is the profile. */
export class MemoryStore extends MemoryDatabase implements Disk {
  readonly databases = new Map<number, Rows>();
  /** While set, every commit that stores a value fails as on a full disk. Deleting still works. */
  full = false;

  get rows(): Rows {
    const whole = [...this.databases].filter(([, rows]) => rows.has(HEADER_ROW));
    return this.#rowsOf(Math.max(0, ...whole.map(([number]) => number)));
  }

  async list(): Promise<number[]> {
    return [...this.databases.keys()];
  }

  async open(number: number): Promise<Database> {
    return new NumberedDatabase(this, this.#rowsOf(number));
  }

  async destroy(number: number): Promise<void> {
    this.databases.delete(number);
  }

  /** A copy of the disk as it is now, as when a profile is copied or restored. */
  clone(): MemoryStore {
    const copy = new MemoryStore();
    for (const [number, rows] of this.databases) {
      copy.databases.set(number, new Map([...rows].map(([key, value]) => [key, new Uint8Array(value)])));
    }
    return copy;
  }

  protected isFull(): boolean {
    return this.full;
  }

  #rowsOf(number: number): Rows {
    const rows = this.databases.get(number) ?? new Map();
    this.databases.set(number, rows);
    return rows;
  }
}

export class BrowserMemory implements SessionMemory {
  held: Unlocked | undefined;

  async read(): Promise<Unlocked | undefined> {
    return this.held && { ...this.held, key: new Uint8Array(this.held.key) };
  }

  async write(unlocked: Unlocked): Promise<void> {
    this.held = { ...unlocked, key: new Uint8Array(unlocked.key) };
  }

  async clear(): Promise<void> {
    this.held = undefined;
  }
}

export const CHEAP_STRETCHING: ClientHost['stretchingCost'] = { kibibytes: 8, passes: 1 };
