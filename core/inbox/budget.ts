import type { Clock } from '../ports.ts';
import { MINUTE } from '../scheduling.ts';

export const BUDGET_PERIOD = 10 * MINUTE;

/** How often strangers can make this device do something in one period. */
export class Budget {
  private readonly clock: Clock;
  private readonly size: number;
  private since = Number.NEGATIVE_INFINITY;
  private left = 0;

  constructor(clock: Clock, size: number) {
    this.clock = clock;
    this.size = size;
  }

  spend(): boolean {
    const now = this.clock.now();
    if (Math.abs(now - this.since) >= BUDGET_PERIOD) [this.since, this.left] = [now, this.size];
    return this.left-- > 0;
  }
}
