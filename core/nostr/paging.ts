import { chunks } from '../collections.ts';
import { type NostrEvent, STORED_KIND } from './event.ts';
import type { Filter } from './frames.ts';

/** A small first page brings the newest messages to the screen sooner. */
const FIRST_PAGE = 30;
const PAGE = 500;
/** No relay cuts a reply this short, so fewer events in one second are all there are. */
const CROWDED_SECOND = 20;
const AUTHORS_PER_FILTER = 100;
const MAX_AUTHORS = 5000;

export type Query = (filter: Filter) => Promise<NostrEvent[]>;

/** One mailbox's second that filled a reply of `size` events, and so may hold more. */
interface Crowd {
  filter: Filter;
  size: number;
}

const inSecond = (tags: string[], second: number): Filter => ({
  kinds: [STORED_KIND],
  '#y': tags,
  since: second,
  until: second,
  limit: PAGE,
});

/** The events whose ids are not in `seen`, once each and newest first. Adds their ids to it. */
const takeFresh = (events: NostrEvent[], seen: Set<string>): NostrEvent[] =>
  events.filter(({ id }) => !seen.has(id) && seen.add(id)).sort((a, b) => b.created_at - a.created_at);

/**
 * Every stored event with one of the tags, newest first. Relays cut replies without a word, so only an
 * empty page is the end. What a crowded second hid comes last, when the most authors are known.
 */
export async function* fetchPages(query: Query, tags: string[], since: number): AsyncGenerator<NostrEvent[]> {
  const authors = new Set<string>();
  const crowded: { crowds: Crowd[]; seen: Set<string> }[] = [];
  let until: number | undefined;
  let seen = new Set<string>();
  while (until === undefined || until >= since) {
    const bounds = { ...(since > 0 && { since }), ...(until !== undefined && { until }) };
    const reply = await query({
      kinds: [STORED_KIND],
      '#y': tags,
      ...bounds,
      limit: until === undefined ? FIRST_PAGE : PAGE,
    });
    const page = reply.filter(({ created_at }) => created_at >= since && created_at <= (until ?? created_at));
    if (page.length === 0) break;
    const oldest = Math.min(...page.map(({ created_at }) => created_at));
    const stuck = oldest === until;
    if (stuck && page.length >= CROWDED_SECOND) {
      const crowds: Crowd[] = [];
      page.push(...(await splitByTag(query, tags, oldest, page.length, crowds)));
      crowded.push({ crowds, seen });
    }

    for (const { pubkey } of page) if (authors.size < MAX_AUTHORS) authors.add(pubkey);
    const fresh = takeFresh(page, seen);
    if (fresh.length > 0) yield fresh;
    until = stuck ? oldest - 1 : oldest;
    seen = new Set(page.filter(({ created_at }) => created_at === until).map(({ id }) => id));
  }
  for (const second of crowded) {
    for (const crowd of second.crowds) {
      for (const some of chunks([...authors], AUTHORS_PER_FILTER)) {
        const fresh = takeFresh(await splitByAuthor(query, crowd, some), second.seen);
        if (fresh.length > 0) yield fresh;
      }
    }
  }
}

function halves<T>(items: T[]): T[][] {
  return chunks(items, Math.ceil(items.length / 2));
}

/** Asks for a second that filled a reply by halves of the tags. A single tag that still does joins `crowds`. */
async function splitByTag(
  query: Query,
  tags: string[],
  second: number,
  size: number,
  crowds: Crowd[],
): Promise<NostrEvent[]> {
  const events: NostrEvent[] = [];
  if (tags.length === 1) crowds.push({ filter: inSecond(tags, second), size });
  for (const half of tags.length > 1 ? halves(tags) : []) {
    const reply = await query(inSecond(half, second));
    events.push(...reply, ...(reply.length >= size ? await splitByTag(query, half, second, size, crowds) : []));
  }
  return events;
}

async function splitByAuthor(query: Query, crowd: Crowd, authors: string[]): Promise<NostrEvent[]> {
  const reply = await query({ ...crowd.filter, authors });
  // A relay that ignores the condition gives no more for a narrower one.
  const events = reply.filter(({ pubkey }) => authors.includes(pubkey));
  if (events.length < crowd.size || authors.length === 1) return events;
  for (const half of halves(authors)) events.push(...(await splitByAuthor(query, crowd, half)));
  return events;
}
