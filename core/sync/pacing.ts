import type { NostrEvent } from '../nostr/event.ts';

/** How a long history is taken in, so that the relay, the processor and the disk are all kept busy. */

const BYTES_PER_COMMIT = 1024 * 1024;

/** A page is stored in parts, so that the screen's requests get their turn in between. */
export function intoParts(events: readonly NostrEvent[]): NostrEvent[][] {
  const parts: NostrEvent[][] = [];
  let room = 0;
  for (const event of events) {
    if (room <= 0) {
      parts.push([]);
      room = BYTES_PER_COMMIT;
    }
    parts.at(-1)?.push(event);
    room -= event.content.length;
  }
  return parts;
}

/** Fetches each page while the one before is being stored. The first is stored alone, since a screen waits for it. */
export async function* readingAhead(pages: AsyncGenerator<NostrEvent[]>): AsyncGenerator<NostrEvent[]> {
  const first = await pages.next();
  if (first.done) return;
  yield first.value;
  for (let page = await pages.next(); !page.done; ) {
    const next = pages.next();
    // Its failure is thrown below, unless the reader has stopped by then.
    next.catch(() => undefined);
    yield page.value;
    page = await next;
  }
}
