import type { Clock } from '../core/ports.ts';
import type { RunNodeJob } from './node-job.ts';

/** An honest document takes milliseconds. A looping update may also fill memory, so the limit is short. */
export const JOB_LIMIT_MS = 3000;
export const START_LIMIT_MS = 30_000;

export type JobWorker = Pick<Worker, 'postMessage' | 'terminate' | 'onmessage' | 'onerror'>;

/** The Worker's next message, or nothing if it fails or stays silent. */
function nextMessage(worker: JobWorker, clock: Clock, limitMs: number): Promise<MessageEvent | undefined> {
  return new Promise((resolve) => {
    const cancel = clock.after(limitMs, () => resolve(undefined));
    const settle = (message?: MessageEvent): void => {
      cancel();
      resolve(message);
    };
    worker.onmessage = settle;
    worker.onerror = () => settle();
  });
}

/**
 * Runs jobs in a Worker, and ends the Worker when one overruns. Jobs go one at a time, and a job's
 * clock starts once the Worker is ready, so that no document is blamed for time that it did not use.
 */
export function jobRunner<Job, Result>(
  clock: Clock,
  name: string,
  spawn: () => JobWorker,
  limitMs: number,
): (job: Job) => Promise<Result | null> {
  let idle: JobWorker | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function start(): Promise<JobWorker> {
    const worker = spawn();
    if (await nextMessage(worker, clock, START_LIMIT_MS)) return worker;
    worker.terminate();
    throw new Error(`The ${name} worker did not start`);
  }

  async function run(job: Job): Promise<Result | null> {
    const worker = idle ?? (await start());
    idle = undefined;
    worker.postMessage(job);
    const reply = await nextMessage(worker, clock, limitMs);
    if (!reply) {
      worker.terminate();
      return null;
    }
    idle = worker;
    return reply.data;
  }

  return (job) => {
    const result = queue.then(() => run(job));
    queue = result.catch(() => {});
    return result;
  };
}

export function nodeRunner(
  clock: Clock,
  spawn: () => JobWorker = () => new Worker('/background/node-worker.js'),
): RunNodeJob {
  return jobRunner(clock, 'Yjs', spawn, JOB_LIMIT_MS);
}
