import type { Id } from '../codec.ts';
import type { Clock } from '../ports.ts';
import { MINUTE, SECOND } from '../scheduling.ts';
import type { Status } from '../sync/signal.ts';

/** A little over ten minutes, so that no hour holds more than six. */
export const BEAT_INTERVAL = 10 * MINUTE + 5 * SECOND;
/** One beat may be lost. */
const LIFETIME = 2 * BEAT_INTERVAL + MINUTE;
/** A device whose link broke has this long to say that it is still there. */
const LIFETIME_IN_DOUBT = 30 * SECOND;

export interface Sighting {
  status: Status;
  direct: boolean;
  until: number;
}

/** The devices that have lately said that they are online. */
export class PresenceList {
  private readonly clock: Clock;
  private readonly sightings = new Map<Id, Sighting>();
  /** Outlives a sighting, so that a relay cannot bring a device back by repeating its old signals. */
  private readonly lastTimes = new Map<Id, number>();

  constructor(clock: Clock) {
    this.clock = clock;
  }

  get present(): [Id, Sighting][] {
    return [...this.sightings];
  }

  /** When the next sighting runs out. */
  get nextExpiry(): number {
    return this.present.reduce((first, [, { until }]) => Math.min(first, until), Number.POSITIVE_INFINITY);
  }

  statusOf(device: Id): Status {
    return this.sightings.get(device)?.status ?? 'offline';
  }

  /** Says whether the signal is new. Every relay passes on its own copy. */
  see(device: Id, time: number, status: Status, direct: boolean): boolean {
    if (time <= (this.lastTimes.get(device) ?? 0)) return false;
    this.lastTimes.set(device, time);
    if (status === 'offline') this.sightings.delete(device);
    else this.sightings.set(device, { status, direct, until: this.clock.now() + LIFETIME });
    return true;
  }

  doubt(device: Id): void {
    const sighting = this.sightings.get(device);
    // One that spoke just now may have done so because it saw the link break first.
    const justSeen = sighting && sighting.until - this.clock.now() > LIFETIME - 2 * SECOND;
    if (sighting && !justSeen) sighting.until = Math.min(sighting.until, this.clock.now() + LIFETIME_IN_DOUBT);
  }

  /** Says whether anyone went. A linked device is there, whatever the relays have passed on. */
  prune(isMember: (device: Id) => boolean, isLinked: (device: Id) => boolean): boolean {
    const now = this.clock.now();
    const before = this.sightings.size;
    for (const [device, sighting] of this.sightings) {
      if (sighting.until <= now && isLinked(device)) sighting.until = now + MINUTE;
      if (sighting.until <= now || !isMember(device)) this.sightings.delete(device);
    }
    return this.sightings.size < before;
  }
}
