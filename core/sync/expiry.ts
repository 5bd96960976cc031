import { eraseExpired } from '../chat/filing.ts';
import { eraseExpiredWaiting } from '../chat/unjudged.ts';
import type { Replica } from '../group/replica.ts';
import { MINUTE, SECOND, Timer } from '../scheduling.ts';
import type { SyncContext } from './context.ts';
import type { Relays } from './relays.ts';

const TOLERANCE = 5 * SECOND;
/** Timers stand still while the computer sleeps. */
const LONGEST_WAIT = MINUTE;

/** Erases disappearing messages when their time has come. */
export class Expiry {
  private readonly relays: Relays;
  private readonly timer: Timer;

  constructor({ host, changed }: SyncContext, relays: Relays) {
    this.relays = relays;
    this.timer = new Timer(host.clock, changed);
  }

  stop(): void {
    this.timer.stop();
  }

  /** Kept on disk, so that a wrong clock erases nothing early while no relay is there to correct it. */
  correctClock(replica: Replica): void {
    const { clockOffset } = this.relays;
    if (clockOffset !== undefined && Math.abs(clockOffset - replica.state.clockOffset) > TOLERANCE) {
      replica.update({ clockOffset: Math.round(clockOffset) });
    }
  }

  async review(replica: Replica): Promise<void> {
    this.correctClock(replica);
    const wait = Math.min(await eraseExpired(replica), eraseExpiredWaiting(replica));
    if (wait > 0 && Number.isFinite(wait)) this.timer.restart(Math.min(LONGEST_WAIT, wait));
  }
}
