import { LOCK_REQUESTS } from './api/lock.ts';
import type { Request } from './api/requests.ts';
import type { Change } from './api/views.ts';
import type { HandlersFor } from './client/services.ts';
import type { Session } from './client/session.ts';
import { Profile } from './lock/profile.ts';
import type { ClientHost } from './ports.ts';
import { unlessDamaged } from './storage/damage.ts';

/** While the profile is locked it has no groups, and fails each request that is not the lock's with `locked`. */
export interface Client extends Session {
  onChange(listener: (change: Change) => void): void;
  /** Whether it must be running later, to lock itself. */
  awaitsAutoLock(): boolean;
}

type LockHandlers = HandlersFor<keyof typeof LOCK_REQUESTS>;

function lockHandlers(profile: Profile): LockHandlers {
  const done = (): null => null;
  return {
    lockStatus: async () => profile.view,
    unlock: ({ passphrase }) => profile.unlock(passphrase).then(done),
    lock: () => profile.lock().then(done),
    setPassphrase: ({ passphrase }) => profile.replacePassphrase(null, passphrase).then(done),
    changePassphrase: ({ current, passphrase }) => profile.replacePassphrase(current, passphrase).then(done),
    removePassphrase: ({ current }) => profile.replacePassphrase(current, null).then(done),
    setAutoLock: ({ minutes }) => profile.setAutoLock(minutes).then(done),
    noteActivity: () => profile.noteActivity().then(done),
    eraseLocked: () => profile.erase(() => !profile.running).then(done),
  };
}

/** Opens the profile on `host.disk` unless it is locked, and starts syncing its groups. With none, it contacts nothing. */
export async function openClient(host: ClientHost): Promise<Client> {
  const listeners: ((change: Change) => void)[] = [];
  const profile = new Profile(host, (group) => {
    for (const listener of listeners) listener({ group });
  });
  const handlers = lockHandlers(profile);
  let stopped = false;
  // A profile that is too damaged to open says so at each request, and can still be erased.
  await profile.settle().catch(unlessDamaged);

  return {
    async handle(request: Request): Promise<unknown> {
      if (!stopped) await profile.settle().catch(request.name === 'eraseLocked' ? unlessDamaged : undefined);
      if (!(request.name in LOCK_REQUESTS)) return profile.require().handle(request);
      return (handlers[request.name as keyof LockHandlers] as (params: unknown) => Promise<unknown>)(request.params);
    },
    unreadTotal: () => profile.running?.session.unreadTotal() ?? 0,
    hasGroups: () => profile.running?.session.hasGroups() ?? false,
    awaitsAutoLock: () => profile.view.autoLockMinutes !== null,
    wake: () => profile.running?.session.wake(),
    stop(): void {
      stopped = true;
      profile.stop().catch(host.report);
    },
    onChange: (listener) => void listeners.push(listener),
  };
}
