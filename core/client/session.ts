import type { Request } from '../api/requests.ts';
import type { Id } from '../codec.ts';
import { Devices } from '../devices/devices.ts';
import { Feeds } from '../feeds/feeds.ts';
import { Inbox } from '../inbox/inbox.ts';
import { Keychain } from '../keychain/keychain.ts';
import { Nodes } from '../nodes/nodes.ts';
import { RelayPool } from '../nostr/pool.ts';
import { Profiles } from '../people/profiles.ts';
import { Polls } from '../polls/polls.ts';
import type { Host } from '../ports.ts';
import { Sifter } from '../search/sifter.ts';
import { Tolls } from '../tolls/tolls.ts';
import { Account } from './account.ts';
import { Groups, readListings } from './groups.ts';
import { createHandlers } from './handlers.ts';
import type { Attendant, Handlers, ProfileControls } from './services.ts';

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

/** Starts syncing the groups in `host.store`, which is the vault. With none, and no inbox, it contacts nothing. */
export async function openSession(host: Host, controls: ProfileControls): Promise<Session> {
  const [account, keychain, listings] = await Promise.all([
    Account.open(host.store, host.random),
    Keychain.open(host),
    readListings(host.store),
  ]);
  const pool = new RelayPool(host);
  const attendants: Attendant[] = [];
  function notify(group: string | null): void {
    controls.notify(group);
    for (const attendant of attendants) attendant.changed(group as Id | null);
  }
  const groups: Groups = new Groups(host, account, pool, (group) => {
    notify(group);
    devices.groupChanged(group);
  });
  const home = { ...controls, notify, host, account, groups, keychain, pool };
  const devices = new Devices(home);
  groups.load(listings);
  await devices.load();
  const basics = { ...home, devices };
  const parts = {
    inbox: new Inbox(basics),
    profiles: new Profiles(basics),
    sifter: new Sifter(basics),
    nodes: new Nodes(basics),
    tolls: new Tolls(basics),
    feeds: new Feeds(basics),
    polls: new Polls(basics),
  };
  await Promise.all(Object.values(parts).map((attendant) => attendant.load().then(() => attendants.push(attendant))));
  keychain.onChange(() => notify(null));
  const handlers = createHandlers({ ...basics, ...parts });

  return {
    handle: ({ name, params }) => (handlers[name as keyof Handlers] as (params: unknown) => Promise<unknown>)(params),
    unreadTotal: () => groups.all.reduce((total, { unread }) => total + unread, parts.inbox.waiting.length),
    hasGroups: () => groups.all.length > 0 || parts.inbox.relays.length > 0 || parts.feeds.isFollowing,
    wake: () => pool.wake(),
    stop() {
      for (const attendant of attendants.splice(0)) attendant.stop();
      devices.stop();
      groups.stop();
    },
  };
}
