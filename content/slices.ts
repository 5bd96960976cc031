/** Work that yields wherever it may be interrupted. A number asks for a pause of that many milliseconds. */
export type Job<Result = void> = Generator<number | undefined, Result>;

const SLICE_MS = 6;

/** Runs a job a few milliseconds at a time, starting now. `done` is told the time that it took in all. */
export function run(job: Job, done?: (spent: number) => void, spent = 0): void {
  const started = performance.now();
  let step = job.next();
  while (!step.done && !step.value && performance.now() - started < SLICE_MS) step = job.next();
  const total = spent + performance.now() - started;
  if (step.done) done?.(total);
  else setTimeout(() => run(job, done, total), step.value);
}
