import { Queue } from '../scheduling.ts';
import { EPHEMERAL_KIND, type NostrEvent, STORED_KIND } from './event.ts';
import type { Filter } from './frames.ts';

/** Relays take 256 values or more in one filter. */
export const TAGS_PER_FILTER = 200;

type Take = (event: NostrEvent) => void;
type Subscribe = (filter: Filter, take: Take) => Promise<() => void>;

interface Subscription {
  tags: string[];
  end(): void;
}

export const tagOf = (event: NostrEvent): string => event.tags.find(([name]) => name === 'y')?.[1] ?? '';

/** Gathers the mailboxes that all groups listen to into as few subscriptions as hold them. */
export class LiveTags {
  private readonly subscribe: Subscribe;
  private readonly queue = new Queue();
  private readonly listeners = new Map<Take, ReadonlySet<string>>();
  private subscriptions: Subscription[] = [];

  constructor(subscribe: Subscribe) {
    this.subscribe = subscribe;
  }

  /** Sets the tags that `take` hears. Resolves once the relay is passing them on. */
  listen(take: Take, tags: readonly string[]): Promise<void> {
    this.listeners.set(take, new Set(tags));
    return this.queue.run(() => this.update());
  }

  forget(take: Take): void {
    this.listeners.delete(take);
  }

  /** The connection closed, and its subscriptions with it. */
  dropped(): void {
    this.subscriptions = [];
  }

  /** Replaces a subscription only to add tags, and then leaves out those that nobody wants any more. */
  private async update(): Promise<void> {
    const { subscriptions } = this;
    const wanted = new Set([...this.listeners.values()].flatMap((tags) => [...tags]));
    const covered = new Set(subscriptions.flatMap(({ tags }) => tags));
    const missing = [...wanted].filter((tag) => !covered.has(tag));
    for (let index = 0; missing.length > 0; index++) {
      const old = subscriptions[index];
      const kept = old?.tags.filter((tag) => wanted.has(tag)) ?? [];
      if (kept.length === TAGS_PER_FILTER) continue;
      const tags = [...kept, ...missing.splice(0, TAGS_PER_FILTER - kept.length)];
      // No `since`, which would hide events from a slow clock. Some relays read a limit of 0 as none.
      const end = await this.subscribe({ kinds: [STORED_KIND, EPHEMERAL_KIND], '#y': tags, limit: 1 }, (event) => {
        const tag = tagOf(event);
        for (const [take, heard] of this.listeners) if (heard.has(tag)) take(event);
      });
      old?.end();
      subscriptions[index] = { tags, end };
    }
  }
}
