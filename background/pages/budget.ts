import type { Clock } from '../../core/ports.ts';

export const BURST_MS = 10_000;
export const SHARE = 0.25;

/** A tab's part of the worker's time: a burst, and after that a fixed share. */
export class Budget {
  readonly #clock: Clock;
  #left = BURST_MS;
  #countedAt: number;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#countedAt = clock.now();
  }

  /** Runs `work` in a later task, once the work before it has been paid for. One call at a time. */
  async spend<T>(work: () => Promise<T>): Promise<T> {
    await new Promise<void>((resolve) => this.#clock.after(Math.max(-this.#left, 0) / SHARE, resolve));
    this.#left = Math.min(this.#left + this.#elapsed() * SHARE, BURST_MS);
    try {
      return await work();
    } finally {
      // The device may have slept meanwhile.
      this.#left -= Math.min(this.#elapsed(), BURST_MS) * (1 - SHARE);
    }
  }

  #elapsed(): number {
    const before = this.#countedAt;
    this.#countedAt = this.#clock.now();
    return Math.max(this.#countedAt - before, 0);
  }
}
