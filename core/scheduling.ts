import { readBigEndian } from './big-endian.ts';
import type { Clock, Host, Random } from './ports.ts';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const sleep = (clock: Clock, ms: number): Promise<void> => new Promise((resolve) => clock.after(ms, resolve));

export const afterHeadStart = ({ headStart }: Pick<Host, 'headStart'>, task: () => void): void =>
  headStart ? void headStart.then(task) : task();

/** Runs tasks one at a time, in the order given. */
export class Queue {
  private tail: Promise<unknown> = Promise.resolve();

  run<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.tail.then(task);
    this.tail = result.catch(() => undefined);
    return result;
  }
}

/** As `Queue`, but an urgent task goes ahead of all waiting ones that are not. */
export class UrgentQueue {
  private readonly urgent: (() => Promise<void>)[] = [];
  private readonly others: (() => Promise<void>)[] = [];
  private readonly turns = new Queue();

  run<T>(task: () => T | Promise<T>, urgent = false): Promise<T> {
    return new Promise((resolve, reject) => {
      (urgent ? this.urgent : this.others).push(() => (async () => task())().then(resolve, reject));
      void this.turns.run(() => (this.urgent.shift() ?? this.others.shift())?.());
    });
  }
}

/** At most one pending run of a task. */
export class Timer {
  private readonly clock: Clock;
  private readonly task: () => void;
  private cancel: (() => void) | undefined;

  constructor(clock: Clock, task: () => void) {
    this.clock = clock;
    this.task = task;
  }

  get pending(): boolean {
    return this.cancel !== undefined;
  }

  /** Leaves a pending run as it is. */
  start(ms: number): void {
    this.cancel ??= this.clock.after(ms, () => {
      this.cancel = undefined;
      this.task();
    });
  }

  restart(ms: number): void {
    this.stop();
    this.start(ms);
  }

  stop(): void {
    this.cancel?.();
    this.cancel = undefined;
  }
}

/** A task that never overlaps itself: a call during a run asks for one more run afterwards. */
export function coalesce(task: () => Promise<void>, failed: (error: unknown) => void): () => void {
  let running = false;
  let again = false;
  const run = (): void => {
    again = running;
    if (running) return;
    running = true;
    void task()
      .catch(failed)
      .finally(() => {
        running = false;
        if (again) run();
      });
  };
  return run;
}

export function randomUint32(random: Random): number {
  return readBigEndian(random(4));
}

export function randomBetween(random: Random, min: number, max: number): number {
  return min + Math.floor((randomUint32(random) / 2 ** 32) * (max - min));
}

/** Doubles with each failure, and is spread out so that clients do not all return at once. */
export function backoff(random: Random, failures: number, first: number, longest: number): number {
  const wait = Math.min(longest, first * 2 ** failures);
  return randomBetween(random, wait / 2, wait);
}
