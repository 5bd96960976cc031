import type { Clock } from '../core/ports.ts';

/** A longer delay overflows `setTimeout`, which then fires at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;
const MAX_RANDOM_BYTES_PER_CALL = 65_536;

export const clock: Clock = {
  now: () => Date.now(),
  after(ms: number, task: () => void): () => void {
    let timer: ReturnType<typeof setTimeout>;
    const wait = (left: number): void => {
      timer = left > MAX_DELAY_MS ? setTimeout(wait, MAX_DELAY_MS, left - MAX_DELAY_MS) : setTimeout(task, left);
    };
    wait(ms);
    return () => clearTimeout(timer);
  },
};

export function random(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let start = 0; start < length; start += MAX_RANDOM_BYTES_PER_CALL) {
    crypto.getRandomValues(bytes.subarray(start, start + MAX_RANDOM_BYTES_PER_CALL));
  }
  return bytes;
}

export function report(error: unknown): void {
  console.error(error);
}
