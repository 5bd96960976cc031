import type { Clock } from '../ports.ts';
import { DAY, SECOND } from '../scheduling.ts';

/** Two clocks that are each a day wrong, in opposite directions, are still within this. */
const MAX_FOLLOWED_SECONDS = 50 * 3600;
/** A reply holds some hundreds of events, and more than that in one second cannot be paged by time. */
const EVENTS_PER_STAMP = 20;
const FIRST_STEP = 600 * SECOND;
const MAX_OFFSET = 20 * 365 * DAY;

/** Whether a refusal is about `created_at`, and if so which way. Relays word this as they like. */
export function timeComplaint(words: string): 'ahead' | 'behind' | undefined {
  if (!/created_at|creation date|timestamp|event expired|too old|future/i.test(words)) return undefined;
  return /early|earlier|past|old|expired/i.test(words) ? 'behind' : 'ahead';
}

/** A `created_at`, and how it was arrived at. */
export interface Stamp {
  seconds: number;
  offset: number | undefined;
  /** It follows a newer event, and not the clock. */
  raised: boolean;
}

/** The time as one relay has it, learned from its `Date` header or from its refusals. */
export class RelayClock {
  private readonly clock: Clock;
  /** What to add to the local clock, once anything is known. */
  offset: number | undefined;
  private toldOffset: number | undefined;
  private bounds: { low?: number; high?: number } = {};
  private step = FIRST_STEP;
  private overshot = false;
  private newest = 0;
  private atNewest = 0;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  get seconds(): number {
    return Math.max(0, Math.floor((this.clock.now() + (this.offset ?? 0)) / SECOND));
  }

  /** The offset in milliseconds that the `Date` header gave. One guessed from refusals may be hours out. */
  get told(): number | undefined {
    return this.toldOffset;
  }

  tell(relayTime: number): void {
    const offset = relayTime - this.clock.now();
    if (!(Math.abs(offset) <= MAX_OFFSET)) return;
    // The header counts whole seconds, and takes a moment to come.
    this.toldOffset = Math.abs(offset) < 5 * SECOND ? 0 : offset;
    this.offset = this.toldOffset;
  }

  saw(createdAt: number): void {
    if (createdAt < this.newest || createdAt > this.seconds + MAX_FOLLOWED_SECONDS) return;
    this.atNewest = createdAt === this.newest ? this.atNewest + 1 : 1;
    this.newest = createdAt;
    // The growing steps overshoot, and a relay that refuses the future holds nothing from far ahead.
    if (this.overshot && createdAt > this.seconds) this.offset = createdAt * SECOND - this.clock.now();
  }

  /**
   * Never older than the newest event seen here. Readers ask for what is newer than the newest that
   * they saw, so they find this one however wrong anyone's clock is.
   */
  stamp(): Stamp {
    const floor = this.atNewest >= EVENTS_PER_STAMP ? this.newest + 1 : this.newest;
    return { seconds: Math.max(this.seconds, floor), offset: this.offset, raised: floor > this.seconds };
  }

  /** For NIP-42, which wants the time as it is. */
  plainStamp(): Stamp {
    return { seconds: this.seconds, offset: this.offset, raised: false };
  }

  /** Moves the offset away from a refused one: in growing steps, and by halves once both sides are known. */
  refused({ seconds, offset, raised }: Stamp, complaint: 'ahead' | 'behind'): void {
    // Another request has already drawn the lesson.
    if (offset !== this.offset) return;
    if (complaint === 'ahead' && raised) {
      [this.newest, this.atNewest] = [seconds > this.newest ? this.newest : 0, 0];
      return;
    }
    const tried = offset ?? 0;
    this.bounds[complaint === 'ahead' ? 'high' : 'low'] = tried;
    const { low, high } = this.bounds;
    const onward = tried + (complaint === 'ahead' ? -this.step : this.step);
    const next = low !== undefined && high !== undefined ? (low + high) / 2 : onward;
    this.offset = Math.max(-MAX_OFFSET, Math.min(MAX_OFFSET, Math.round(next)));
    this.step = Math.min(MAX_OFFSET, this.step * 2);
    this.overshot = false;
  }

  accepted({ seconds }: Stamp): void {
    this.overshot ||= this.bounds.high !== undefined;
    this.bounds = {};
    this.step = FIRST_STEP;
    this.saw(seconds);
  }
}
