import type { Request } from '../api/requests.ts';
import { Devices } from '../devices/devices.ts';
import { Keychain } from '../keychain/keychain.ts';
import { RelayPool } from '../nostr/pool.ts';
import type { Host } from '../ports.ts';
import { Account } from './account.ts';
import { Groups } from './groups.ts';
import { createHandlers } from './handlers.ts';
import type { Handlers, ProfileControls } from './services.ts';

/** All that runs while the profile is open. */
export interface Session {
  /** Resolves with the request's `Result`. Throws a `Fault` for all that a user can cause. */
  handle(request: Request): Promise<unknown>;
  unreadTotal(): number;
  hasGroups(): boolean;
  /** Tries the relays that are down again at once. */
  wake(): void;
  stop(): void;
}

/** Starts syncing the groups in `host.store`, which is the vault. With none, it contacts nothing. */
export async function openSession(host: Host, controls: ProfileControls): Promise<Session> {
  const [account, keychain] = await Promise.all([Account.open(host.store, host.random), Keychain.open(host)]);
  const pool = new RelayPool(host);
  const groups: Groups = new Groups(host, account, pool, (group) => {
    controls.notify(group);
    devices.groupChanged(group);
  });
  const devices = new Devices({ ...controls, host, account, groups, keychain, pool });
  await groups.load();
  await devices.load();
  const handlers = createHandlers({ ...controls, host, account, groups, keychain, devices, pool });

  return {
    handle: ({ name, params }) => (handlers[name as keyof Handlers] as (params: unknown) => Promise<unknown>)(params),
    unreadTotal: () => groups.all.reduce((total, { unread }) => total + unread, 0),
    hasGroups: () => groups.all.length > 0,
    wake: () => pool.wake(),
    stop() {
      devices.stop();
      groups.stop();
    },
  };
}
