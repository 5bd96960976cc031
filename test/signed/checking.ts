import * as openpgp from 'openpgp';
import { afterAll, beforeEach } from 'vitest';
import { readKeys } from '../../core/keychain/read-keys.ts';
import type { Check } from '../../core/signed/format.ts';
import { runOpenPgpJob } from '../../core/signed/openpgp/run-job.ts';
import { fileReading } from '../../core/signed/readings.ts';
import type { Verdict } from '../../core/signed/verdict.ts';
import { verifyDetached, verifyText } from '../../core/signed/verify.ts';
import { need } from '../support/needs.ts';
import { Tools } from './tools.ts';

/** For a whole file, whose tests all need the outside tools. */
export function useTools(): Tools {
  const tools = new Tools();
  let present = false;
  beforeEach((context) => {
    if (!present) need(context, 'signers');
    present = true;
  });
  afterAll(() => tools.close());
  return tools;
}

export const bytes = (data: string | Uint8Array) => new Uint8Array(Buffer.from(data));

export const keyIn = async (file: string) => (await readKeys(bytes(file)))[0].key;

/** As the app checks with these key files saved. */
export async function withKeys(files: string[] = [], more: Partial<Check> = {}): Promise<Check> {
  const keys = (await Promise.all(files.map((file) => readKeys(bytes(file))))).flat();
  const openPgp = (job) => runOpenPgpJob(openpgp, job);
  return { keys, chosen: false, now: Date.now(), leewaySeconds: 0, site: null, openPgp, ...more };
}

export const verdictOn = async (text: string, files: string[] = [], more: Partial<Check> = {}) =>
  verifyText(text, await withKeys(files, more));

export const detachedVerdict = async (
  data: string | Uint8Array,
  signature: string | Uint8Array,
  files: string[],
  more: Partial<Check> = {},
) =>
  verifyDetached(
    bytes(signature),
    [fileReading(bytes(data))],
    await withKeys(files, { chosen: files.length > 0, ...more }),
  );

/** Such as `valid key-revoked`, or `cannot-check cut-off`. */
export const gist = ({ outcome, obstacle, caveats }: Verdict) => [outcome, obstacle ?? [], caveats].flat().join(' ');

export const gistOf = async (...asked: Parameters<typeof verdictOn>) => gist(await verdictOn(...asked));

export const detail = ({ details }: Verdict, name: string) => details.find((one) => one.name === name);
