import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { NodeJob } from '../../background/node-job.ts';
import { JOB_LIMIT_MS, type JobWorker, nodeRunner, START_LIMIT_MS } from '../../background/node-runner.ts';
import { clock } from '../../background/system.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const job = (update: string): NodeJob => ({ task: 'readProfile', updates: [update] });
const pass = (ms = 0) => vi.advanceTimersByTimeAsync(ms);

class ScriptedWorker {
  jobs: NodeJob[] = [];
  ended = false;
  onmessage?: (message: { data: unknown }) => void;
  onerror?: () => void;

  postMessage(message: NodeJob) {
    this.jobs.push(message);
  }
  terminate() {
    this.ended = true;
  }
  async say(data: unknown) {
    this.onmessage?.({ data });
    await pass();
  }
}

function setUp() {
  const workers: ScriptedWorker[] = [];
  const run = nodeRunner(clock, () => workers[workers.push(new ScriptedWorker()) - 1] as unknown as JobWorker);
  const worker = async (index: number) => {
    await pass();
    return workers[index] as ScriptedWorker;
  };
  return { run, worker };
}

test('a job is charged neither for a slow start nor for the job before it', async () => {
  const { run, worker } = setUp();
  const results = Promise.all([run(job('a')), run(job('b'))]);
  const only = await worker(0);
  await pass(START_LIMIT_MS - 1);
  await only.say('ready');
  await pass(JOB_LIMIT_MS - 1);
  expect(only.jobs).toEqual([job('a')]);
  await only.say('A');
  await pass(JOB_LIMIT_MS - 1);
  await only.say('B');
  expect(await results).toEqual(['A', 'B']);
  expect(only).toMatchObject({ jobs: [job('a'), job('b')], ended: false });
});

test('a job that overruns gives nothing, and the next one gets a new Worker', async () => {
  const { run, worker } = setUp();
  const results = Promise.all([run(job('loop')), run(job('b'))]);
  const first = await worker(0);
  await first.say('ready');
  await pass(JOB_LIMIT_MS);
  expect(first.ended).toBe(true);
  const second = await worker(1);
  await second.say('ready');
  await first.say('too late');
  await second.say('B');
  expect(await results).toEqual([null, 'B']);
});

test.each([
  ['fails to load', (worker: ScriptedWorker) => worker.onerror?.()],
  ['never gets ready', () => pass(START_LIMIT_MS)],
])('a Worker that %s is an error, and no verdict on the document', async (_, fail) => {
  const { run, worker } = setUp();
  const failure = run(job('a')).catch((error) => error.message);
  const next = run(job('a'));
  const first = await worker(0);
  await fail(first);
  expect(await failure).toBe('The Yjs worker did not start');
  expect(first.ended).toBe(true);
  const second = await worker(1);
  await second.say('ready');
  await second.say('A');
  expect(await next).toBe('A');
});
