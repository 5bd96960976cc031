import { batch, type Signal, signal } from '@preact/signals';
import type { MessagePage } from '../../core/api/views.ts';
import { coalesce } from '../state/coalesce.ts';

export const PAGE_SIZE = 50;
export const MAX_ROWS = 150;

export type FetchPage = (range: { before?: string; after?: string; limit: number }) => Promise<MessagePage>;

/** An unbroken run of at most `MAX_ROWS` messages, which slides along a conversation of any length. */
export class History {
  readonly page: Signal<MessagePage | null> = signal(null);
  readonly error: Signal<unknown> = signal(null);
  /** The reader is at the newest message, so the run moves along as more arrive. */
  readonly following: Signal<boolean> = signal(true);

  /** The message to bring into sight, until it is. */
  readonly target: Signal<string | null> = signal(null);

  /** Reads the shown run again: any message in it may have changed or gone, and others may have come between. */
  readonly refresh: () => Promise<void> = coalesce(() =>
    this.#step(async (page) => {
      const fresh = await this.#reread(page);
      // A channel that opens for a jump must not show its end first, which would mark it read.
      return page || this.#jumps === 0 ? fresh : null;
    }),
  );

  /** For a reader at the end: adds what has come after the run, which is far quicker than reading it all again. */
  readonly addNewest: () => Promise<void> = coalesce(() =>
    this.#step(async (page) => {
      const { next } = this;
      if (!page || !next) return page;
      const { messages, hasNewer } = await this.#fetch(next);
      if (messages.length === 0 || hasNewer) return page;
      const all = [...page.messages, ...messages];
      return { messages: all.slice(-MAX_ROWS), hasOlder: page.hasOlder || all.length > MAX_ROWS, hasNewer };
    }),
  );

  readonly #fetch: FetchPage;
  #queue: Promise<void> = Promise.resolve();
  #paging = false;
  #jumps = 0;

  constructor(fetch: FetchPage) {
    this.#fetch = fetch;
  }

  /** What `addNewest` would ask for now, if anything. */
  get next(): { after: string; limit: number } | null {
    const page = this.page.value;
    const last = page?.messages.at(-1);
    return last && !page?.hasNewer && this.following.value ? { after: last.key, limit: PAGE_SIZE } : null;
  }

  showNewest(): Promise<void> {
    this.following.value = true;
    return this.refresh();
  }

  /** Shows the message with this key, or the place where it was. */
  showAround(key: string): Promise<void> {
    this.#jumps++;
    return this.#step(async (page) => {
      this.#jumps--;
      const around = page?.messages.some((message) => message.key === key) ? page : await this.#around(key);
      batch(() => {
        this.page.value = around;
        this.following.value = false;
        this.target.value = key;
      });
      return around;
    });
  }

  loadOlder(): Promise<void> {
    return this.#turn(async (page) => {
      const first = page.messages[0];
      if (!first || !page.hasOlder) return page;
      const older = await this.#fetch({ before: first.key, limit: PAGE_SIZE });
      const all = [...older.messages, ...page.messages];
      const hasNewer = page.hasNewer || all.length > MAX_ROWS;
      return { messages: all.slice(0, MAX_ROWS), hasOlder: older.hasOlder, hasNewer };
    });
  }

  loadNewer(): Promise<void> {
    return this.#turn(async (page) => {
      const last = page.messages.at(-1);
      if (!last || !page.hasNewer) return page;
      const newer = await this.#fetch({ after: last.key, limit: PAGE_SIZE });
      const all = [...page.messages, ...newer.messages];
      const hasOlder = page.hasOlder || all.length > MAX_ROWS;
      return { messages: all.slice(-MAX_ROWS), hasOlder, hasNewer: newer.hasNewer };
    });
  }

  /** Scrolling asks many times for the same page. Only the first request counts. */
  async #turn(change: (page: MessagePage) => Promise<MessagePage>): Promise<void> {
    if (this.#paging) return;
    this.#paging = true;
    await this.#step(async (page) => {
      try {
        return page && (await change(page));
      } finally {
        this.#paging = false;
      }
    });
  }

  /** One at a time, so that each step starts from the result of the last. */
  #step(change: (page: MessagePage | null) => Promise<MessagePage | null>): Promise<void> {
    this.#queue = this.#queue.then(async () => {
      try {
        const page = await change(this.page.peek());
        batch(() => {
          this.page.value = page;
          this.error.value = null;
        });
      } catch (error) {
        this.error.value = error;
      }
    });
    return this.#queue;
  }

  async #around(key: string): Promise<MessagePage> {
    const older = await this.#fetch({ before: `${key}~`, limit: PAGE_SIZE });
    const newer = await this.#fetch({ after: key, limit: PAGE_SIZE });
    return { messages: [...older.messages, ...newer.messages], hasOlder: older.hasOlder, hasNewer: newer.hasNewer };
  }

  async #reread(page: MessagePage | null): Promise<MessagePage> {
    const first = page?.messages[0];
    if (!page || !first || (page.hasNewer && this.following.peek())) return this.#fetch({ limit: PAGE_SIZE });
    const limit = Math.min(MAX_ROWS, page.messages.length + (page.hasNewer ? 0 : PAGE_SIZE));
    return this.following.peek() ? this.#newestSince(first.key, limit) : this.#from(first.key, limit);
  }

  /** Drops what lies before the shown run, or each refresh would reach further back. */
  async #newestSince(key: string, limit: number): Promise<MessagePage> {
    const fresh = await this.#fetch({ limit });
    const shown = fresh.messages.filter((message) => message.key >= key).length;
    const messages = fresh.messages.slice(-Math.max(shown, PAGE_SIZE));
    return { ...fresh, messages, hasOlder: fresh.hasOlder || messages.length < fresh.messages.length };
  }

  /** A cursor leaves out its own message, so the first of the run takes a second request. */
  async #from(key: string, limit: number): Promise<MessagePage> {
    const rest = await this.#fetch({ after: key, limit: Math.max(1, limit - 1) });
    const second = rest.messages[0];
    if (!second) return this.#fetch({ limit: PAGE_SIZE });
    const head = await this.#fetch({ before: second.key, limit: 1 });
    const hasOlder = head.messages.length > 0 && head.hasOlder;
    return { messages: [...head.messages, ...rest.messages], hasOlder, hasNewer: rest.hasNewer };
  }
}
