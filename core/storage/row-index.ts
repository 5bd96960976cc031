import { chunks, compareText, firstIndex } from '../collections.ts';
import type { Entry } from '../log/entry.ts';
import { unlessDamaged } from './damage.ts';
import type { Form, Shelf } from './shelf.ts';

const MAX_PAGE_ROWS = 256;

/**
 * Where an entry lies: a sort key that ends in its `rowKey`, its log's local number, and its sequence number.
 * A note spares reading the entry. It is a text, a number or a truth value.
 */
export type Row<Note = unknown> = readonly [key: string, log: number, seq: number, note?: Note];

/** The order that every replica shows: logical time, then id. */
export const rowKey = (entry: Entry): string => entry.time.toString(16).padStart(14, '0') + entry.id.slice(0, 32);
/** Sorts after every row of that time, and before all later ones. */
export const keyAfter = (time: number): string => `${time.toString(16).padStart(14, '0')}~`;
export const timeOf = (key: string): number => Number.parseInt(key.slice(0, 14), 16);
export const isRowOf = (key: string, entry: Entry): boolean => entry.id.startsWith(key.slice(-32));

/** Each page's lowest allowed key and its number, in key order. The first page allows every key. */
type Directory = [from: string, page: number][];

/** Browsers write and read JSON many times as fast as a script does CBOR. A plain list is the earlier form. */
const asJson = <T>(): Form<T[], string | T[]> => ({
  store: (list) => JSON.stringify(list),
  revive: (stored) => (typeof stored === 'string' ? JSON.parse(stored) : stored),
});
const PAGE = asJson<Row>();
const DIRECTORY = asJson<Directory[number]>();

/** Sorted rows in pages, so that reading a screenful costs the same however long the history is. */
export class RowIndex<Note = unknown> {
  private readonly shelf: Shelf;
  private readonly name: string;
  private readonly prefix: string;

  /** With a `prefix` it is the part of the index whose keys begin so, and takes and gives keys without it. */
  constructor(shelf: Shelf, name: string, prefix = '') {
    this.shelf = shelf;
    this.name = `index/${name}`;
    this.prefix = prefix;
  }

  async get(key: string): Promise<Row<Note> | undefined> {
    const { rows, at } = await this.locate(this.prefix + key);
    return rows[at]?.[0] === this.prefix + key ? this.own(rows.slice(at, at + 1))[0] : undefined;
  }

  /** Says whether the row is new. Of a known one it takes the note, which must compare by value. */
  async add([key, log, seq, note]: Row<Note>): Promise<boolean> {
    const row: Row = note === undefined ? [this.prefix + key, log, seq] : [this.prefix + key, log, seq, note];
    const { directory, position, rows, at } = await this.locate(row[0]);
    const known = rows[at]?.[0] === row[0];
    if (known && rows[at]?.[3] === row[3]) return false;
    rows.splice(at, known ? 1 : 0, row);
    this.putPage(directory, position, rows);
    return !known;
  }

  /** For many rows with no notes, in ascending order. */
  async addAll(added: readonly Row<never>[]): Promise<void> {
    const all = this.prefix ? added.map(([key, log, seq]): Row => [this.prefix + key, log, seq]) : added;
    for (let start = 0; start < all.length; ) {
      const { directory, position, rows } = await this.locate((all[start] as Row)[0]);
      const limit = directory[position + 1]?.[0];
      const end = limit === undefined ? all.length : firstIndex(all, ([key]) => key >= limit);
      const merged = [...rows, ...all.slice(start, end)].sort((a, b) => compareText(a[0], b[0]));
      this.putPage(
        directory,
        position,
        merged.filter((row, index) => row[0] !== merged[index - 1]?.[0]),
      );
      start = end;
    }
  }

  /** Says whether there was such a row. */
  async remove(key: string): Promise<boolean> {
    const { directory, position, rows, at } = await this.locate(this.prefix + key);
    if (rows[at]?.[0] !== this.prefix + key) return false;
    rows.splice(at, 1);
    if (rows.length > 0 || position === 0) this.putPage(directory, position, rows);
    else {
      this.shelf.delete(this.pageKey(directory, position));
      directory.splice(position, 1);
      this.shelf.put(this.name, directory, DIRECTORY);
    }
    return true;
  }

  /** Says whether the row came or went. */
  set(row: Row<Note>, present: boolean): Promise<boolean> {
    return present ? this.add(row) : this.remove(row[0]);
  }

  /** The last `limit` rows below `key`, or of all, in ascending order. */
  async before(key: string | undefined, limit: number): Promise<Row<Note>[]> {
    const { directory, position, rows, at } = await this.locate(this.prefix + (key ?? '~'));
    let found = rows.slice(Math.max(0, at - limit), at);
    for (let page = position; found.length < limit && (directory[page]?.[0] ?? '') > this.prefix; page--) {
      found = [...(await this.page(directory, page - 1)), ...found];
    }
    return this.own(found.slice(Math.max(0, found.length - limit)));
  }

  /** The first `limit` rows above `key`, in ascending order. */
  async after(key: string, limit: number): Promise<Row<Note>[]> {
    const { directory, position, rows, at } = await this.locate(this.prefix + key);
    const start = rows[at]?.[0] === this.prefix + key ? at + 1 : at;
    const found = rows.slice(start, start + limit);
    for (let page = position + 1; found.length < limit && directory[page]?.[0].startsWith(this.prefix); page++) {
      found.push(...(await this.page(directory, page)));
    }
    return this.own(found.slice(0, limit));
  }

  async last(): Promise<Row<Note> | undefined> {
    return (await this.before(undefined, 1))[0];
  }

  private own(rows: Row[]): Row<Note>[] {
    const { prefix } = this;
    const mine = prefix ? rows.filter(([key]) => key.startsWith(prefix)) : rows;
    return (prefix ? mine.map(([key, ...rest]) => [key.slice(prefix.length), ...rest]) : mine) as Row<Note>[];
  }

  private async locate(key: string): Promise<{ directory: Directory; position: number; rows: Row[]; at: number }> {
    // Most indexes have only their first page, which would take a second trip to the disk.
    if (!this.shelf.isCached(this.name)) {
      await this.shelf.getMany([this.name, `${this.name}/0`], asJson()).catch(unlessDamaged);
    }
    const directory = (await this.shelf.get(this.name, DIRECTORY)) ?? [['', 0]];
    const position = firstIndex(directory, ([from]) => from > key) - 1;
    const rows = await this.page(directory, position);
    return { directory, position, rows, at: firstIndex(rows, ([other]) => other >= key) };
  }

  /** One that has grown too long is split evenly. */
  private putPage(directory: Directory, position: number, rows: Row[]): void {
    const count = Math.ceil(rows.length / MAX_PAGE_ROWS);
    const pages = count > 1 ? chunks(rows, Math.ceil(rows.length / count)) : [rows];
    if (count > 1) {
      const next = directory.reduce((highest, [, page]) => Math.max(highest, page), 0) + 1;
      directory.splice(
        position + 1,
        0,
        ...pages.slice(1).map((page, n): Directory[number] => [(page[0] as Row)[0], next + n]),
      );
      this.shelf.put(this.name, directory, DIRECTORY);
    }
    for (const [n, page] of pages.entries()) this.shelf.put(this.pageKey(directory, position + n), page, PAGE);
  }

  private pageKey(directory: Directory, position: number): string {
    return `${this.name}/${directory[position]?.[1]}`;
  }

  private async page(directory: Directory, position: number): Promise<Row[]> {
    return (await this.shelf.get(this.pageKey(directory, position), PAGE)) ?? [];
  }
}
