import { type Content, readContent } from '../content/kinds.ts';
import { Fault } from '../errors.ts';
import type { Entry } from '../log/entry.ts';
import { isRowOf, type Row } from '../storage/row-index.ts';
import type { Replica } from './replica.ts';

export interface Item {
  key: string;
  entry: Entry;
  content: Content;
}

/** The entries that index rows point to. */
export async function readRows(replica: Replica, rows: readonly Row[]): Promise<Item[]> {
  const found = await replica.logs.atMany(rows.map(([, log, seq]) => [log, seq]));
  return rows.map(([key], index) => {
    const entry = found[index]?.find((candidate) => isRowOf(key, candidate));
    const content = entry && readContent(entry);
    if (!entry || !content) throw new Fault('storage-damaged', 'an index names an entry that is not there');
    return { key, entry, content };
  });
}
