import type { Request } from '../../core/api/requests.ts';
import type { ProfileControls } from '../../core/client/services.ts';
import type { Host } from '../../core/ports.ts';

/** In place of the session, for tests that work on the vault and the controls directly. */
export async function openSession(host: Host, controls: ProfileControls) {
  const given = { host, ...controls };
  return {
    handle: async ({ name }: Request) => (name === 'app' ? given : new Promise(() => {})),
    stop() {},
  };
}
