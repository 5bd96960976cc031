import { setTimeout } from 'node:timers/promises';

const POLL_MS = 100;
const LIMIT_MS = 120_000;

export async function until(holds: () => unknown, limitMs = LIMIT_MS): Promise<void> {
  const deadline = performance.now() + limitMs;
  while (!(await holds())) {
    if (performance.now() > deadline) throw new Error(`This never held: ${holds}`);
    await setTimeout(POLL_MS);
  }
}
