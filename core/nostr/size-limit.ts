import type { Clock } from '../ports.ts';
import { DAY, SECOND } from '../scheduling.ts';
import type { RelayError } from './frames.ts';

/** A seal needs this much, so a relay that refuses it is of no use, and smaller batches would not help. */
const LEAST_USEFUL = 2048;
/** A bad network loses an event now and then, but seldom the same size so often in a row. */
const LOSSES_THAT_TELL = 3;

const isSizeComplaint = (words: string): boolean =>
  /too (large|big|long)|\b(size|length|bytes)\b|(larger|bigger|longer) than/i.test(words);

/** How large an event one relay takes, learned from those that it did not. Sizes are of the padded payload. */
export class SizeLimit {
  private readonly clock: Clock;
  private known: { size: number; words: string; at: number } | undefined;
  private largestTaken = 0;
  private losses = 0;
  private lostAt = 0;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  /** The least size known to fail. It is forgotten after a day, since operators change their limits. */
  get tooLarge(): number {
    if (this.known && Math.abs(this.clock.now() - this.known.at) > DAY) this.forget();
    return this.known?.size ?? Number.POSITIVE_INFINITY;
  }

  /** What the relay said of that size, if anything. */
  get words(): string {
    return this.known?.words ?? '';
  }

  forget(): void {
    this.known = undefined;
  }

  taken(size: number): void {
    if (size <= this.largestTaken) return;
    this.largestTaken = size;
    this.losses = 0;
  }

  failed(size: number, { trouble, detail }: RelayError): void {
    if (size <= LEAST_USEFUL || size >= this.tooLarge) return;
    // Many relays say nothing to a message over their limit, or hang up.
    const lost = trouble === 'down' || trouble === 'silent';
    if (lost ? !this.lossTells(size) : trouble !== 'refusing' || !isSizeComplaint(detail)) return;
    this.known = { size, words: detail, at: this.clock.now() };
    this.losses = 0;
  }

  private lossTells(size: number): boolean {
    const now = this.clock.now();
    // All that was under way when one socket closed is one loss.
    if (size <= this.largestTaken || Math.abs(now - this.lostAt) < SECOND / 4) return false;
    this.lostAt = now;
    return ++this.losses >= LOSSES_THAT_TELL;
  }
}
