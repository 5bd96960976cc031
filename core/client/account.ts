import type { Presence } from '../api/views.ts';
import type { Id } from '../codec.ts';
import { Fault } from '../errors.ts';
import { createIdentity, type Identity } from '../identity/identity.ts';
import type { IceServer, Random, Store } from '../ports.ts';
import { Queue } from '../scheduling.ts';
import { Shelf } from '../storage/shelf.ts';

export interface Settings {
  name: string;
  /** Null: those that the build came with. */
  relays: string[] | null;
  iceServers: IceServer[] | null;
  presence: Presence;
  directLinks: boolean;
  lastGroup: Id | null;
}

const PREFIX = 'account/';

/** The person who uses this browser. What it shows is always what is on disk. */
export class Account {
  identity: Identity | undefined;
  settings: Readonly<Settings> = {
    name: '',
    relays: null,
    iceServers: null,
    presence: 'online',
    directLinks: true,
    lastGroup: null,
  };
  private readonly store: Store;
  private readonly random: Random;
  private readonly queue = new Queue();

  private constructor(store: Store, random: Random) {
    this.store = store;
    this.random = random;
  }

  static async open(store: Store, random: Random): Promise<Account> {
    const account = new Account(store, random);
    const shelf = new Shelf(store, PREFIX);
    const [identity, settings] = await Promise.all([shelf.get<Identity>('identity'), shelf.get<Settings>('settings')]);
    account.identity = identity;
    account.settings = { ...account.settings, ...settings };
    return account;
  }

  requireIdentity(): Identity {
    if (!this.identity) throw new Fault('name-needed');
    return this.identity;
  }

  /** The keys are made along with the first name, without asking. */
  update(changes: Partial<Settings>): Promise<void> {
    return this.queue.run(async () => {
      const shelf = new Shelf(this.store, PREFIX);
      const settings = { ...this.settings, ...changes };
      const identity = this.identity ?? (settings.name ? createIdentity(this.random) : undefined);
      shelf.put('settings', settings);
      if (identity !== this.identity) shelf.put('identity', identity);
      await shelf.flush();
      [this.identity, this.settings] = [identity, settings];
    });
  }
}
