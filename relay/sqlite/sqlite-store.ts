import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type Database from 'libsql';
import type { NostrEvent } from '../../core/nostr/event.ts';
import { type CheckedEvent, type Filter, tagKeysOf } from '../filter.ts';
import { slotOf } from '../kinds.ts';
import { causeOf } from '../refusal.ts';
import { type EventRef, type EventStore, newestFirst, type Outcome } from '../store.ts';
import { openDatabase } from './database.ts';
import { findQuery } from './query.ts';

const USED_BYTES = `
  SELECT (page_count - freelist_count) * page_size AS bytes
  FROM pragma_page_count, pragma_freelist_count, pragma_page_size`;
const ADD_EVENT = 'INSERT INTO events (id, pubkey, kind, created_at, slot, json) VALUES (?, ?, ?, ?, ?, ?)';
const ADD_TAG = 'INSERT INTO tags (tag, created_at, id, pubkey, kind) VALUES (?, ?, ?, ?, ?)';
const READ =
  'SELECT events.json FROM json_each(?) AS wanted JOIN events ON events.id = wanted.value ORDER BY wanted.key';

export class SqliteStore implements EventStore {
  readonly #database: Database.Database;
  readonly #maxBytes: number;
  readonly #statements = new Map<string, Database.Statement<unknown[]>>();

  /** Throws an error that names the file and the cause. */
  constructor(directory: string, maxBytes: number) {
    const path = join(resolve(directory), 'relay.sqlite');
    try {
      mkdirSync(directory, { recursive: true });
      this.#database = openDatabase(path);
    } catch (cause) {
      throw new Error(`cannot open ${path}: ${causeOf(cause)}`, { cause });
    }
    this.#maxBytes = maxBytes;
  }

  async add(events: CheckedEvent[]): Promise<Outcome[]> {
    this.#database.exec('BEGIN IMMEDIATE');
    try {
      let room = this.#maxBytes - (this.#rows<{ bytes: number }>(USED_BYTES, [])[0]?.bytes ?? 0);
      const outcomes = events.map((checked) => {
        const bytes = Buffer.byteLength(checked.json);
        const outcome = this.#addOne(checked, bytes <= room);
        if (outcome === 'stored') room -= bytes;
        return outcome;
      });
      this.#database.exec('COMMIT');
      return outcomes;
    } catch (error) {
      // After a full disk SQLite may have rolled back already, and a second rollback would hide the cause.
      if (this.#database.inTransaction) this.#database.exec('ROLLBACK');
      throw error;
    }
  }

  async find(filter: Filter): Promise<EventRef[]> {
    if (filter.limit === 0) return [];
    const { sql, values } = findQuery(filter);
    return this.#rows<EventRef>(sql, values);
  }

  async read(ids: string[]): Promise<string[]> {
    return this.#rows<{ json: string }>(READ, [JSON.stringify(ids)]).map((row) => row.json);
  }

  async close(): Promise<void> {
    // libsql keeps the connection while any statement lives, so closing alone would leave events in the log.
    this.#database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    this.#database.close();
  }

  #addOne({ event, json, tagKeys }: CheckedEvent, fits: boolean): Outcome {
    const { id, pubkey, kind, created_at } = event;
    if (this.#statement('SELECT 1 FROM events WHERE id = ?').get([id])) return 'duplicate';
    const slot = slotOf(event);
    const rival = slot === undefined ? undefined : this.#holderOf(slot);
    if (rival && newestFirst(rival, event) < 0) return 'superseded';
    if (!fits) return 'full';
    if (rival) this.#remove(rival);
    this.#statement(ADD_EVENT).run([id, pubkey, kind, created_at, slot ?? null, json]);
    for (const key of tagKeys) this.#statement(ADD_TAG).run([key, created_at, id, pubkey, kind]);
    return 'stored';
  }

  #holderOf(slot: string): NostrEvent | undefined {
    const [row] = this.#rows<{ json: string }>('SELECT json FROM events WHERE slot = ?', [slot]);
    return row && JSON.parse(row.json);
  }

  #remove(event: NostrEvent): void {
    const removeTag = this.#statement('DELETE FROM tags WHERE tag = ? AND created_at = ? AND id = ?');
    for (const key of tagKeysOf(event)) removeTag.run([key, event.created_at, event.id]);
    this.#statement('DELETE FROM events WHERE id = ?').run([event.id]);
  }

  #rows<Row>(sql: string, values: unknown[]): Row[] {
    return this.#statement(sql).all(values) as Row[];
  }

  #statement(sql: string): Database.Statement<unknown[]> {
    const statement = this.#statements.get(sql) ?? this.#database.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
