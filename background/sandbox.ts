import { base64 } from '@scure/base';
import type { NodeSandbox, Profile } from '../core/ports.ts';
import type { NodeJob, NodeResults, RunNodeJob } from './node-job.ts';
import { nodeRunner } from './node-runner.ts';
import { askOffscreen } from './offscreen-link.ts';
import { clock } from './system.ts';

/** Firefox's event page can start a Worker, and Chromium's service worker cannot. */
const runJob: RunNodeJob = BUILD_TARGET === 'firefox' ? nodeRunner(clock) : (job) => askOffscreen('runNodeJob', job);

async function run<Job extends NodeJob>(job: Job): Promise<NodeResults[Job['task']] | undefined> {
  return ((await runJob(job)) ?? undefined) as NodeResults[Job['task']] | undefined;
}

function encode(updates: readonly Uint8Array[]): string[] {
  return updates.map((update) => base64.encode(update));
}

export const sandbox: NodeSandbox = {
  readProfile: (updates) => run({ task: 'readProfile', updates: encode(updates) }),
  async editProfile(
    updates: readonly Uint8Array[],
    profile: Profile,
    clientId: number,
  ): Promise<Uint8Array | undefined> {
    const edit = await run({ task: 'editProfile', updates: encode(updates), profile, clientId });
    return edit === undefined ? undefined : base64.decode(edit);
  },
};
