import type { Change } from './api/views.ts';
import { openSession, type Session } from './client/session.ts';
import { Fault } from './errors.ts';
import type { Host, Store, Writes } from './ports.ts';
import { openVault } from './storage/vault.ts';

export interface Client extends Session {
  onChange(listener: (change: Change) => void): void;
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

  const unavailable = (): Promise<void> => Promise.reject(new Fault('unexpected'));
  const controls = { isStorageFull: () => storageFull, notify, scrub: unavailable, erase: unavailable };
  const session = await openSession({ ...outer, store }, controls);
  return { ...session, onChange: (listener) => void listeners.push(listener) };
}
