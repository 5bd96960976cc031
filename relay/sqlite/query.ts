import type { Filter } from '../filter.ts';

export interface Query {
  sql: string;
  values: (string | number)[];
}

// A list is bound as one JSON value, so that its length does not make a new statement.
const IN_LIST = 'IN (SELECT value FROM json_each(?))';

/** The index is chosen here, narrowest first, because SQLite cannot see how long a bound list is. */
function source({ ids, tags, authors }: Filter): string {
  if (ids) return 'events AS found INDEXED BY sqlite_autoindex_events_1';
  if (tags.length > 0) return 'tags AS found';
  return `events AS found INDEXED BY ${authors ? 'events_by_author' : 'events_by_time'}`;
}

/**
 * One table and no join: SQLite then leaves each mailbox as soon as its rows are too old for the
 * limit, and the cost of a page does not grow with the history.
 */
export function findQuery(filter: Filter): Query {
  const conditions = ['created_at BETWEEN ? AND ?'];
  const values: Query['values'] = [filter.since, filter.until];
  const where = (condition: string, list: ReadonlySet<string | number> | undefined): void => {
    if (!list) return;
    conditions.push(condition);
    values.push(JSON.stringify([...list]));
  };

  const byTag = !filter.ids && filter.tags.length > 0;
  where(`id ${IN_LIST}`, filter.ids);
  where(`kind ${IN_LIST}`, filter.kinds);
  where(`pubkey ${IN_LIST}`, filter.authors);
  for (const [position, keys] of filter.tags.entries()) {
    const alsoTagged = `EXISTS (SELECT 1 FROM tags WHERE tag ${IN_LIST} AND created_at = found.created_at AND id = found.id)`;
    where(byTag && position === 0 ? `tag ${IN_LIST}` : alsoTagged, keys);
  }
  return {
    sql: `SELECT DISTINCT id, created_at FROM ${source(filter)}
      WHERE ${conditions.join(' AND ')} ORDER BY created_at DESC, id LIMIT ?`,
    values: [...values, filter.limit],
  };
}
