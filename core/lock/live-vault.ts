import { Fault } from '../errors.ts';
import type { Database, Disk, Random, Store, Writes } from '../ports.ts';
import { Queue } from '../scheduling.ts';
import { encrypted, HEADER_ROW, reencrypt } from '../storage/vault.ts';
import { destroyOthers } from './databases.ts';
import { Gate } from './gate.ts';
import { VAULT_KEY_BYTES, writeHeader } from './header.ts';
import type { Wrapping } from './stretching.ts';

/** Marks a database that is to be scrubbed. It is never copied, so it goes when that is done. */
const SCRUB_ROW = 'lock/scrub';
export const ROWS_AT_ONCE = 32;

export interface Opened {
  number: number;
  database: Database;
  key: Uint8Array;
  wrapping: Wrapping | null;
}

/** The vault of an unlocked profile. It can move to a new key and database while it is in use. */
export class LiveVault {
  readonly store: Store = {
    get: (names) => this.use((store) => store.get(names)),
    keys: (prefix) => this.use((store) => store.keys(prefix)),
    commit: (writes) => this.use((store) => this.commit(store, writes)),
  };
  private readonly disk: Disk;
  private readonly random: Random;
  private readonly gate = new Gate();
  private readonly moves = new Queue();
  private at: Opened;
  /** The names written since the move that is under way began. */
  private written: Set<string> | undefined;
  private refusal: Fault | undefined;

  constructor(disk: Disk, random: Random, opened: Opened) {
    this.disk = disk;
    this.random = random;
    this.at = opened;
  }

  get wrapping(): Wrapping | null {
    return this.at.wrapping;
  }

  async owesScrub(): Promise<boolean> {
    return (await this.store.keys(SCRUB_ROW)).length > 0;
  }

  scrub(): Promise<void> {
    return this.inTurn(async () => {
      await encrypted(this.at.database, this.at.key, this.random).commit(new Map([[SCRUB_ROW, new Uint8Array()]]));
      await this.move(this.at.wrapping);
    });
  }

  /** The vault key changes too, so that an old copy of the header opens nothing that is written later. */
  rewrap(wrapping: Wrapping | null): Promise<void> {
    return this.inTurn(() => this.move(wrapping));
  }

  /** Refuses all use from now on. Resolves once what had begun has ended, and the keys are wiped. */
  close(): Promise<void> {
    this.refusal = new Fault('locked');
    return this.moves.run(() =>
      this.gate.alone(async () => {
        this.at.key.fill(0);
        this.at.wrapping?.key.fill(0);
      }),
    );
  }

  private inTurn(task: () => Promise<void>): Promise<void> {
    return this.refusal ? Promise.reject(this.refusal) : this.moves.run(task);
  }

  private use<T>(task: (store: Store) => Promise<T>): Promise<T> {
    return this.gate.shared(() =>
      this.refusal ? Promise.reject(this.refusal) : task(encrypted(this.at.database, this.at.key, this.random)),
    );
  }

  private async commit(store: Store, writes: Writes): Promise<void> {
    try {
      await store.commit(writes);
    } finally {
      if (this.written) for (const name of writes.keys()) this.written.add(name);
    }
  }

  /** Copies while the session goes on, and holds it up only to copy again what it wrote meanwhile. */
  private async move(wrapping: Wrapping | null): Promise<void> {
    const { disk, random, at: from } = this;
    await destroyOthers(disk, from.number);
    const number = from.number + 1;
    const written = new Set<string>();
    this.written = written;
    try {
      const to = { number, database: await disk.open(number), key: random(VAULT_KEY_BYTES), wrapping };
      for (let last: string | undefined = ''; last !== undefined; ) {
        const names: string[] = await from.database.keysAfter(last, ROWS_AT_ONCE);
        await this.copy(names, to);
        last = names.at(-1);
      }
      await this.gate.alone(async () => {
        const names = [...written];
        while (names.length > 0) await this.copy(names.splice(0, ROWS_AT_ONCE), to);
        await this.switchTo(to);
      });
      from.key.fill(0);
    } finally {
      this.written = undefined;
      await destroyOthers(disk, this.at.number);
    }
  }

  private async copy(all: readonly string[], to: Opened): Promise<void> {
    const names = all.filter((name) => name !== HEADER_ROW && name !== SCRUB_ROW);
    if (names.length === 0) return;
    const values = await this.at.database.get(names);
    const writes = names.map((name, index) => {
      const data = values[index];
      return [name, data ? reencrypt(name, data, this.at.key, to.key, this.random) : null] as const;
    });
    await to.database.commit(new Map(writes));
  }

  private async switchTo(to: Opened): Promise<void> {
    try {
      await to.database.setHeader(writeHeader(to.key, to.wrapping, this.random));
      this.at = to;
    } catch (error) {
      // If the header may be there even so, the next start would lose whatever the old database takes from now on.
      await this.disk.destroy(to.number).catch(() => {
        this.refusal ??= new Fault('unexpected', 'a half-made database could not be deleted');
      });
      throw error;
    }
  }
}
