import type { Clock } from '../ports.ts';
import { HOUR, SECOND } from '../scheduling.ts';
import { type Complaint, MAX_OFFSET, OffsetSearch } from './offset-search.ts';

/** Two clocks that are each a day wrong, in opposite directions, are still within this. */
const MAX_FOLLOWED_SECONDS = 50 * 3600;
/** A reply holds some hundreds of events, and more than that in one second cannot be paged by time. */
const EVENTS_PER_STAMP = 20;
export const TRIES_PER_ROUND = 24;
/** After a search that found nothing, so that a relay which refuses every time is not flooded. */
const REST = 6 * HOUR;

/** A `created_at`, and how it was arrived at. */
export interface Stamp {
  seconds: number;
  offset: number | undefined;
  /** It follows a newer event, and not the clock. */
  raised: boolean;
  round: number;
}

/** The time as one relay has it, learned from its `Date` header or from its refusals. */
export class RelayClock {
  private readonly clock: Clock;
  /** What to add to the local clock, once anything is known. */
  offset: number | undefined;
  /** The offset of the last stamp that the relay took. */
  acceptedOffset: number | undefined;
  private toldOffset: number | undefined;
  /** A search goes in rounds, each of which ends back at the offset from `before` it. */
  private search: { offsets: OffsetSearch; before: number | undefined; tries: number } | undefined;
  private round = 0;
  private gaveUpAt = Number.NEGATIVE_INFINITY;
  private overshot = false;
  private newest = 0;
  private atNewest = 0;
  /** However far ahead it is: a hint at the relay's time, where `newest` is a floor for stamps. */
  private highestSeen = 0;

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
    this.search = undefined;
  }

  saw(createdAt: number): void {
    this.highestSeen = Math.max(this.highestSeen, createdAt);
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
    return { ...this.plainStamp(), seconds: Math.max(this.seconds, floor), raised: floor > this.seconds };
  }

  /** For NIP-42, which wants the time as it is. */
  plainStamp(): Stamp {
    return { seconds: this.seconds, offset: this.offset, raised: false, round: this.round };
  }

  /** Moves the offset away from a refused one. Says whether a new stamp is worth trying now. */
  refused({ seconds, offset, raised, round }: Stamp, complaint: Complaint): boolean {
    if (round !== this.round) return false;
    // Another request has already drawn the lesson.
    if (offset !== this.offset) return true;
    if (complaint !== 'behind' && raised) {
      [this.newest, this.atNewest] = [seconds > this.newest ? this.newest : 0, 0];
      return true;
    }
    const now = this.clock.now();
    if (Math.abs(now - this.gaveUpAt) < REST) return false;
    this.search ??= { offsets: new OffsetSearch(this.highestSeen * SECOND - now), before: offset, tries: 0 };
    this.overshot = false;
    const next = this.search.offsets.after(offset ?? 0, complaint);
    if (next !== undefined && ++this.search.tries % TRIES_PER_ROUND > 0) {
      this.offset = next;
      return true;
    }
    this.offset = this.search.before;
    this.round++;
    if (next === undefined) [this.search, this.gaveUpAt] = [undefined, now];
    return false;
  }

  accepted({ seconds, offset }: Stamp): void {
    if (offset === this.offset) {
      this.overshot ||= this.search?.offsets.descended ?? false;
      this.search = undefined;
    }
    this.acceptedOffset = offset ?? 0;
    this.saw(seconds);
  }
}
