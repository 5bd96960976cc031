import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import type { Ranges } from '../ranges.ts';
import { DAY, HOUR } from '../scheduling.ts';
import { type Stock, without } from './stock.ts';

const LONGEST_WAIT = 7 * DAY;

interface Stored {
  /** How often in a row the relay has been refilled, and when last. */
  refills: number;
  refilledAt: number;
  /** It has lost something, and has not yet been read again to see what. */
  unreckoned: boolean;
  /** What waits for the next refill. The roster does only while it has this size: a new entry needs the older ones. */
  withheld: { logs: [Id, Ranges][]; rosterSize: number | null } | null;
}

/**
 * When a relay that has lost events is refilled. One that drops old events would be refilled without end, so the
 * wait doubles. It is valid within the task that opened it.
 */
export class Losses {
  private readonly replica: Replica;
  private readonly key: string;
  private readonly stored: Stored;

  private constructor(replica: Replica, key: string, stored: Stored) {
    this.replica = replica;
    this.key = key;
    this.stored = stored;
  }

  static async open(replica: Replica, key: string): Promise<Losses> {
    const stored = await replica.shelf.get<Stored>(key);
    return new Losses(replica, key, stored ?? { refills: 0, refilledAt: 0, unreckoned: false, withheld: null });
  }

  get unreckoned(): boolean {
    return this.stored.unreckoned;
  }

  get withheldLogs(): Stock {
    return new Map(this.stored.withheld?.logs);
  }

  get withholdsRoster(): boolean {
    return this.stored.withheld?.rosterSize === this.replica.graph.size;
  }

  auditFailed(): void {
    this.update({ unreckoned: true, withheld: { logs: [...this.withheldLogs], rosterSize: this.replica.graph.size } });
    this.refillIfDue();
  }

  /** Passing just after a refill shows nothing, so the relay must have kept it for a day. */
  auditPassed(): void {
    const { refills, withheld } = this.stored;
    if (refills > 0 && !withheld && this.sinceRefill > Math.max(DAY, this.wait)) this.update({ refills: 0 });
  }

  reckoned(lost: Stock): void {
    const { withheld } = this.stored;
    this.update({ unreckoned: false, withheld: withheld && { ...withheld, logs: [...lost] } });
  }

  refillIfDue(): void {
    if (this.sinceRefill >= this.wait) this.refill();
  }

  refill(): void {
    const { refills, withheld } = this.stored;
    if (withheld) this.update({ refills: refills + 1, refilledAt: this.replica.env.clock.now(), withheld: null });
  }

  /** What a member has asked for does not wait. */
  release(logs: Stock, roster: boolean): void {
    const { withheld } = this.stored;
    if (!withheld) return;
    this.update({
      withheld: { logs: [...without(this.withheldLogs, logs)], rosterSize: roster ? null : withheld.rosterSize },
    });
  }

  /** Two losses can be bad luck, so only the third waits. */
  private get wait(): number {
    const { refills } = this.stored;
    return refills < 2 ? 0 : Math.min(LONGEST_WAIT, HOUR * 2 ** (refills - 1));
  }

  private get sinceRefill(): number {
    return Math.abs(this.replica.env.clock.now() - this.stored.refilledAt);
  }

  private update(changes: Partial<Stored>): void {
    this.replica.shelf.put(this.key, Object.assign(this.stored, changes));
  }
}
