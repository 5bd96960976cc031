import { type NostrEvent, STORED_KIND } from './event.ts';
import type { Filter } from './frames.ts';

/** A small first page brings the newest messages to the screen sooner. */
const FIRST_PAGE = 30;
const PAGE = 500;
/** No relay cuts a reply this short, so fewer events in one second are all there are. */
const CROWDED_SECOND = 20;
const MAX_AUTHOR_QUERIES = 50;

export type Query = (filter: Filter) => Promise<NostrEvent[]>;

/**
 * Every stored event with one of the tags, newest first. Relays cut replies without a word, so only an
 * empty page is the end.
 */
export async function* fetchPages(query: Query, tags: string[], since: number): AsyncGenerator<NostrEvent[]> {
  let until: number | undefined;
  let seenAtUntil = new Set<string>();
  while (until === undefined || until >= since) {
    const bounds = { ...(since > 0 && { since }), ...(until !== undefined && { until }) };
    const reply = await query({
      kinds: [STORED_KIND],
      '#y': tags,
      ...bounds,
      limit: until === undefined ? FIRST_PAGE : PAGE,
    });
    const page = reply.filter(({ created_at }) => created_at >= since && created_at <= (until ?? created_at));
    if (page.length === 0) return;
    const oldest = Math.min(...page.map(({ created_at }) => created_at));
    const stuck = oldest === until;
    if (stuck && page.length >= CROWDED_SECOND) page.push(...(await splitSecond(query, tags, oldest, page)));

    const fresh = [
      ...new Map(page.filter(({ id }) => !seenAtUntil.has(id)).map((event) => [event.id, event])).values(),
    ];
    if (fresh.length > 0) yield fresh;
    until = stuck ? oldest - 1 : oldest;
    seenAtUntil = new Set(page.filter(({ created_at }) => created_at === until).map(({ id }) => id));
  }
}

/** More events in one second than a reply holds: asks again by halves of the tags, and at last by author. */
async function splitSecond(query: Query, tags: string[], second: number, full: NostrEvent[]): Promise<NostrEvent[]> {
  const filter = { kinds: [STORED_KIND], since: second, until: second, limit: PAGE };
  const events: NostrEvent[] = [];
  if (tags.length === 1) {
    const authors = [...new Set(full.map(({ pubkey }) => pubkey))].slice(0, MAX_AUTHOR_QUERIES);
    for (const author of authors) events.push(...(await query({ ...filter, '#y': tags, authors: [author] })));
    return events;
  }
  const middle = Math.ceil(tags.length / 2);
  for (const half of [tags.slice(0, middle), tags.slice(middle)]) {
    const reply = await query({ ...filter, '#y': half });
    events.push(...reply, ...(reply.length >= full.length ? await splitSecond(query, half, second, reply) : []));
  }
  return events;
}
