import type { Clock } from '../core/ports.ts';
import type { CheckOpenPgp, OpenPgpJob } from '../core/signed/openpgp/job.ts';
import { jobRunner } from './node-runner.ts';

/** Long enough for the largest file on a slow device. A key can hold any number of signatures to check. */
const LIMIT_MS = 20_000;

/** The library loads with the first job. */
export const openPgpRunner = (clock: Clock): CheckOpenPgp =>
  jobRunner(clock, 'OpenPGP', () => new Worker('/background/openpgp-worker.js'), LIMIT_MS);

export function convertJob<From, To>(job: OpenPgpJob<From>, convert: (data: From) => To): OpenPgpJob<To> {
  return {
    key: convert(job.key),
    signature: convert(job.signature),
    readings: job.readings.map((one) => convert(one)),
  };
}
