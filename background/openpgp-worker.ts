import type * as OpenPgp from 'openpgp';
import type { OpenPgpJob } from '../core/signed/openpgp/job.ts';
import { runOpenPgpJob } from '../core/signed/openpgp/run-job.ts';

/** The only place where the OpenPGP library runs. It is given public keys alone, and can be ended at any moment. */

declare function importScripts(url: string): void;
declare const openpgp: typeof OpenPgp;

importScripts('/openpgp/openpgp.min.js');

addEventListener('message', async ({ data }: MessageEvent<OpenPgpJob>) => {
  postMessage(await runOpenPgpJob(openpgp, data));
});
postMessage('ready');
