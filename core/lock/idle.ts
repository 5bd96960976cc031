import type { Clock, Store } from '../ports.ts';
import { MINUTE, SECOND, Timer } from '../scheduling.ts';
import { unlessDamaged } from '../storage/damage.ts';
import { Shelf } from '../storage/shelf.ts';

const DEFAULT_MINUTES = 15;
/** A timer stands still while the computer sleeps, so one long wait would lock late. */
const LONGEST_WAIT = 5 * SECOND;

interface Settings {
  /** Null: only when the browser closes. */
  autoLockMinutes: number | null;
}

const shelfOf = (vault: Store): Shelf => new Shelf(vault, 'lock/');

export async function readAutoLock(vault: Store): Promise<number | null> {
  const settings = await shelfOf(vault).get<Settings>('settings').catch(unlessDamaged);
  return settings ? settings.autoLockMinutes : DEFAULT_MINUTES;
}

export function writeAutoLock(vault: Store, autoLockMinutes: number | null): Promise<void> {
  const shelf = shelfOf(vault);
  shelf.put<Settings>('settings', { autoLockMinutes });
  return shelf.flush();
}

/** Tells when the app has gone unused for too long. */
export class IdleWatch {
  activeAt = 0;
  minutes: number | null = null;
  private readonly clock: Clock;
  private readonly timer: Timer;

  constructor(clock: Clock, expire: () => void) {
    this.clock = clock;
    this.timer = new Timer(clock, () => (this.expired ? expire() : this.timer.start(LONGEST_WAIT)));
  }

  /** A clock that was set back counts too, or it would put off the lock by as much. */
  get expired(): boolean {
    return this.minutes !== null && Math.abs(this.clock.now() - this.activeAt) >= this.minutes * MINUTE;
  }

  /** Null stops watching. */
  watch(minutes: number | null, activeAt: number = this.clock.now()): void {
    this.minutes = minutes;
    this.activeAt = activeAt;
    if (minutes === null) this.timer.stop();
    else this.timer.start(LONGEST_WAIT);
  }
}
