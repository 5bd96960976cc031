import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';

const FIRST_PORT = 11_000;
const PORTS_EACH = 1000;
const RANGES = 20;

const given = new Set<number>();

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

/**
 * A port that stays free while its server is stopped. Each Vitest worker has a range of its own, below those
 * that systems hand out for port 0.
 */
export async function ownPort(): Promise<number> {
  const first = FIRST_PORT + (Number(process.env.VITEST_POOL_ID ?? 0) % RANGES) * PORTS_EACH;
  const start = randomInt(PORTS_EACH);
  for (let step = 0; step < PORTS_EACH; step++) {
    const port = first + ((start + step) % PORTS_EACH);
    if (given.has(port)) continue;
    given.add(port);
    if (await isFree(port)) return port;
  }
  throw new Error(`No port from ${first} on is free`);
}
