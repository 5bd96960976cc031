import type { Request } from './api/requests.ts';
import type { Change } from './api/views.ts';
import { Account } from './client/account.ts';
import { Groups } from './client/groups.ts';
import { createHandlers } from './client/handlers.ts';
import { Fault } from './errors.ts';
import { RelayPool } from './nostr/pool.ts';
import type { Host, Store, Writes } from './ports.ts';
import { openVault } from './storage/vault.ts';

export interface Client {
  /** Resolves with the request's `Result`. Throws a `Fault` for all that a user can cause. */
  handle(request: Request): Promise<unknown>;
  onChange(listener: (change: Change) => void): void;
  unreadTotal(): number;
  hasGroups(): boolean;
  /** Tries the relays that are down again at once. */
  wake(): void;
  stop(): void;
}

/** Tells after each commit whether the disk was full. */
function watchingRoom(store: Store, full: (isFull: boolean) => void): Store {
  return {
    ...store,
    async commit(writes: Writes): Promise<void> {
      try {
        await store.commit(writes);
        full(false);
      } catch (error) {
        if (error instanceof Fault && error.code === 'storage-full') full(true);
        throw error;
      }
    },
  };
}

/** Opens the profile in `outer.store`, and starts syncing its groups. With none, it contacts nothing. */
export async function openClient(outer: Host): Promise<Client> {
  const listeners: ((change: Change) => void)[] = [];
  const notify = (group: string | null): void => {
    for (const listener of listeners) listener({ group });
  };
  let storageFull = false;
  const store = watchingRoom(await openVault(outer.store, outer.random), (isFull) => {
    if (isFull === storageFull) return;
    storageFull = isFull;
    notify(null);
  });

  const host: Host = { ...outer, store };
  const account = await Account.open(store, host.random);
  const pool = new RelayPool(host);
  const groups = new Groups(host, account, pool, notify);
  await groups.load();
  const handlers = createHandlers({ host, account, groups, pool, isStorageFull: () => storageFull, notify });

  return {
    handle: ({ name, params }) => (handlers[name] as (params: unknown) => Promise<unknown>)(params),
    onChange: (listener) => void listeners.push(listener),
    unreadTotal: () => groups.all.reduce((total, { unread }) => total + unread, 0),
    hasGroups: () => groups.all.length > 0,
    wake: () => pool.wake(),
    stop: () => groups.stop(),
  };
}
