import type { Query } from '../nostr/paging.ts';

/** Replies are cut without a word, so an event is lost only if asking again, for the missing alone, brings none. */
export async function holdsAll(query: Query, ids: readonly string[]): Promise<boolean> {
  let missing = [...ids];
  for (let asked = 0; missing.length > 0; asked++) {
    const found = new Set((await query({ ids: missing, limit: 100 })).map(({ id }) => id));
    const rest = missing.filter((id) => !found.has(id));
    if (asked > 0 && rest.length === missing.length) return false;
    missing = rest;
  }
  return true;
}
