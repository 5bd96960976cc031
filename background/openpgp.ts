import { base64 } from '@scure/base';
import type { CheckOpenPgp } from '../core/signed/openpgp/job.ts';
import { askOffscreen } from './offscreen-link.ts';
import { convertJob, openPgpRunner } from './openpgp-runner.ts';
import { clock } from './system.ts';

/** Chromium's service worker can start no Worker, and its messages carry only JSON. */
export const openPgp: CheckOpenPgp =
  BUILD_TARGET === 'firefox'
    ? openPgpRunner(clock)
    : (job) => askOffscreen('checkOpenPgp', convertJob(job, base64.encode));
