import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import type { SizeLimit } from '../nostr/size-limit.ts';
import { includes } from '../ranges.ts';
import type { Losses } from './losses.ts';
import { type Backlog, isUnsent, type Job } from './outbox.ts';
import { addStock, type Stock, without } from './stock.ts';

/** What a relay lacks and is not being sent: entries too large for it, and those that wait for its next refill. */
export class LeftOut {
  private readonly sizes: SizeLimit;
  private readonly changed: () => void;
  /** They hold while the relay's `limit` has not risen. */
  private tooLarge = { limit: 0, logs: new Map() as Stock, postings: new Set<string>() };
  private withheld: Stock = new Map();

  /** `changed` is called when `reasonFor` may have a new answer. */
  constructor(sizes: SizeLimit, changed: () => void) {
    this.sizes = sizes;
    this.changed = changed;
  }

  reasonFor(device: Id, seq: number): 'too-large' | 'forgotten' | undefined {
    if (includes(this.tooLarge.logs.get(device) ?? [], seq)) return 'too-large';
    return includes(this.withheld.get(device) ?? [], seq) ? 'forgotten' : undefined;
  }

  stepOver({ tooLarge }: Job): void {
    addStock(this.tooLarge.logs, tooLarge.logs);
    for (const { key } of tooLarge.postings) this.tooLarge.postings.add(key);
    if (tooLarge.logs.size > 0) this.changed();
  }

  /** The part of the backlog that is to be sent. */
  sift(replica: Replica, backlog: Backlog, losses: Losses): Backlog {
    const limit = this.sizes.tooLarge;
    if (limit > this.tooLarge.limit) this.tooLarge = { limit, logs: new Map(), postings: new Set() };
    this.tooLarge.limit = limit;
    const before = this.withheld;
    this.withheld = losses.withheldLogs;
    if (before.size !== this.withheld.size) this.changed();

    const postings = backlog.postings.filter(({ key }) => !this.tooLarge.postings.has(key));
    const isNew = ({ node: { entry } }: Backlog['postings'][number]): boolean =>
      isUnsent(replica, entry) && !this.reasonFor(entry.device, entry.seq);
    return {
      postings: losses.withholdsRoster && !postings.some(isNew) ? [] : postings,
      logs: without(without(backlog.logs, this.tooLarge.logs), this.withheld),
    };
  }
}
