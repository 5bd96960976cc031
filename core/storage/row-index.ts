import { firstIndex } from '../collections.ts';
import type { Entry } from '../log/entry.ts';
import type { Shelf } from './shelf.ts';

const MAX_PAGE_ROWS = 256;

/** Where an entry lies: its sort key, its log's local number, and its sequence number. */
export type Row = readonly [key: string, log: number, seq: number];

/** The order that every replica shows: logical time, then id. */
export const rowKey = (entry: Entry): string => entry.time.toString(16).padStart(14, '0') + entry.id.slice(0, 32);
/** Sorts after every row of that time, and before all later ones. */
export const keyAfter = (time: number): string => `${time.toString(16).padStart(14, '0')}~`;
export const isRowOf = (key: string, entry: Entry): boolean => entry.id.startsWith(key.slice(14));

/** Each page's lowest allowed key and its number, in key order. The first page allows every key. */
type Directory = [from: string, page: number][];

/** Sorted rows in pages, so that reading a screenful costs the same however long the history is. */
export class RowIndex {
  private readonly shelf: Shelf;
  private readonly name: string;

  constructor(shelf: Shelf, name: string) {
    this.shelf = shelf;
    this.name = `index/${name}`;
  }

  /** Says whether the row is new. */
  async add(row: Row): Promise<boolean> {
    const { directory, position, rows, at } = await this.locate(row[0]);
    if (rows[at]?.[0] === row[0]) return false;
    rows.splice(at, 0, row);
    this.shelf.put(this.pageKey(directory, position), rows);
    if (rows.length > MAX_PAGE_ROWS) {
      const upper = rows.splice(MAX_PAGE_ROWS / 2);
      directory.splice(position + 1, 0, [(upper[0] as Row)[0], directory.length]);
      this.shelf.put(this.pageKey(directory, position + 1), upper);
      this.shelf.put(this.name, directory);
    }
    return true;
  }

  /** Says whether there was such a row. */
  async remove(key: string): Promise<boolean> {
    const { directory, position, rows, at } = await this.locate(key);
    if (rows[at]?.[0] !== key) return false;
    rows.splice(at, 1);
    this.shelf.put(this.pageKey(directory, position), rows);
    return true;
  }

  /** The last `limit` rows below `key`, or of all, in ascending order. */
  async before(key: string | undefined, limit: number): Promise<Row[]> {
    const { directory, position, rows, at } = await this.locate(key ?? '~');
    let found = rows.slice(0, at);
    for (let page = position - 1; page >= 0 && found.length < limit; page--) {
      found = [...(await this.page(directory, page)), ...found];
    }
    return found.slice(Math.max(0, found.length - limit));
  }

  /** The first `limit` rows above `key`, in ascending order. */
  async after(key: string, limit: number): Promise<Row[]> {
    const { directory, position, rows, at } = await this.locate(key);
    const found = rows.slice(rows[at]?.[0] === key ? at + 1 : at);
    for (let page = position + 1; page < directory.length && found.length < limit; page++) {
      found.push(...(await this.page(directory, page)));
    }
    return found.slice(0, limit);
  }

  private async locate(key: string): Promise<{ directory: Directory; position: number; rows: Row[]; at: number }> {
    const directory = (await this.shelf.get<Directory>(this.name)) ?? [['', 0]];
    const position = firstIndex(directory, ([from]) => from > key) - 1;
    const rows = await this.page(directory, position);
    return { directory, position, rows, at: firstIndex(rows, ([other]) => other >= key) };
  }

  private pageKey(directory: Directory, position: number): string {
    return `${this.name}/${directory[position]?.[1]}`;
  }

  private async page(directory: Directory, position: number): Promise<Row[]> {
    return (await this.shelf.get<Row[]>(this.pageKey(directory, position))) ?? [];
  }
}
