import { bytesToHex } from '@noble/hashes/utils.js';
import type { Id } from '../codec.ts';
import { Fault } from '../errors.ts';
import { appendContent } from '../group/author.ts';
import { found, prepareFounding, takeCode } from '../group/entering.ts';
import { Group } from '../group/group.ts';
import { type Addressee, newLocalState } from '../group/local-state.ts';
import { startProfile } from '../group/profile.ts';
import type { Replica, Surroundings } from '../group/replica.ts';
import { addWhereabouts, beginResuming, type Whereabouts } from '../group/resuming.ts';
import { standingOf } from '../group/standing.ts';
import type { Identity } from '../identity/identity.ts';
import type { InviteCode } from '../invite/code.ts';
import type { RelayPool } from '../nostr/pool.ts';
import type { Host, Store } from '../ports.ts';
import { Queue } from '../scheduling.ts';
import { Shelf } from '../storage/shelf.ts';
import type { Preferences } from '../sync/context.ts';
import { GroupSync } from '../sync/group-sync.ts';
import type { Account } from './account.ts';

const LISTINGS = 'groups/';

/** Storage keys are not encrypted, so they name a group by a random slot and not by its id. */
interface Listing {
  id: Id;
  slot: string;
  /** That of the request which founded it. */
  token: string | null;
}

const prefixOf = ({ slot }: Listing): string => `group/${slot}/`;
const listingKey = ({ slot }: Listing): string => `/${LISTINGS}${slot}`;

export const readListings = async (store: Store): Promise<(Listing | undefined)[]> =>
  new Shelf(store, '').getMany<Listing>(await store.keys(LISTINGS));

/** The groups on this device. `host.store` is the vault. */
export class Groups {
  private readonly host: Host;
  private readonly account: Account;
  private readonly pool: RelayPool;
  private readonly notify: (group: Id) => void;
  private readonly held = new Map<Id, { listing: Listing; sync: GroupSync }>();
  private readonly queue = new Queue();
  private stopped = false;

  constructor(host: Host, account: Account, pool: RelayPool, notify: (group: Id) => void) {
    this.host = host;
    this.account = account;
    this.pool = pool;
    this.notify = notify;
  }

  get all(): GroupSync[] {
    return [...this.held.values()].map(({ sync }) => sync);
  }

  get preferences(): Preferences {
    const { presence, directLinks, iceServers } = this.account.settings;
    return { presence, directLinks, iceServers: iceServers ?? this.host.defaultIceServers };
  }

  load(listings: readonly (Listing | undefined)[]): void {
    for (const listing of listings) if (listing) this.start(listing, this.groupAt(listing));
  }

  /** After the person's keys have changed, every mailbox is read with the new ones. */
  reload(): Promise<void> {
    return this.queue.run(async () => {
      for (const { listing, sync } of [...this.held.values()]) {
        sync.stop();
        await sync.group.close();
        this.start(listing, this.groupAt(listing));
      }
    });
  }

  find(id: string): GroupSync | undefined {
    return this.held.get(id as Id)?.sync;
  }

  get(id: string): GroupSync {
    const sync = this.find(id);
    if (!sync) throw new Fault('unknown-group');
    return sync;
  }

  create(name: string, relays: string[], token: string): Promise<Id> {
    return this.queue.run(async () => {
      const repeated = [...this.held.values()].find(({ listing }) => listing.token === token);
      if (repeated) return repeated.listing.id;
      const founding = prepareFounding(this.surroundings(), this.account.settings.name, relays);
      const profile = await startProfile(this.host, { name, description: '' }, null);
      await this.begin(founding.entry.id, token, async (replica) => {
        await found(replica, founding);
        await appendContent(replica, profile);
        const { changes } = replica.state.profile;
        replica.update({ profile: { name, description: '', changes, readAt: changes, damaged: false } });
      });
      return founding.entry.id;
    });
  }

  /** `invite` runs in the founding commit, so that no pair is left without its request. */
  createPair(partner: Id, relays: string[], invite: (replica: Replica) => Promise<void>): Promise<Id> {
    return this.queue.run(async () => {
      const founding = prepareFounding(this.surroundings(), this.account.settings.name, relays, partner);
      await this.begin(founding.entry.id, null, async (replica) => {
        await found(replica, founding);
        await invite(replica);
      });
      return founding.entry.id;
    });
  }

  /** With `partner`, joins only a pair with that person. */
  join(code: InviteCode, partner?: Addressee): Promise<void> {
    return this.queue.run(() => {
      const take = (replica: Replica): void => takeCode(replica, code, this.account.settings.name, partner);
      return this.held.get(code.group)?.sync.group.change(take) ?? this.begin(code.group, null, take);
    });
  }

  /**
   * Takes up a group that the person is in already, by another device or from a backup. A device that is in the
   * group, or on its way in, only learns of the keys.
   */
  resume(id: Id, whereabouts: Whereabouts): Promise<void> {
    return this.queue.run(() => {
      const take = (replica: Replica): void => {
        const { state } = standingOf(replica, true);
        const isNew = !replica.state.joining && !replica.state.device && !replica.state.resuming;
        const behind = state === 'left' || state === 'removed' || state === 'join-failed';
        if (isNew || behind) beginResuming(replica);
        addWhereabouts(replica, replica.state.resuming ? whereabouts : { ...whereabouts, relays: [] });
      };
      return this.find(id)?.group.change(take) ?? this.begin(id, null, take);
    });
  }

  delete(id: string): Promise<void> {
    return this.queue.run(async () => {
      const held = this.held.get(id as Id);
      if (!held) return;
      const { listing, sync } = held;
      sync.stop();
      await sync.group.close();
      try {
        await new Shelf(this.host.store, prefixOf(listing)).erase(listingKey(listing));
        this.held.delete(listing.id);
      } catch (error) {
        this.start(listing, this.groupAt(listing));
        throw error;
      } finally {
        this.notify(listing.id);
      }
    });
  }

  stop(): void {
    this.stopped = true;
    for (const sync of this.all) {
      sync.stop();
      void sync.group.close();
    }
  }

  private surroundings(): Surroundings {
    const { account, host } = this;
    return {
      // Looked up at each use, so that no replica holds on to a phrase that has been saved.
      get identity(): Identity {
        return account.requireIdentity();
      },
      clock: host.clock,
      random: host.random,
    };
  }

  private groupAt(listing: Listing): Group {
    return new Group(listing.id, this.host.store, prefixOf(listing), this.surroundings());
  }

  private async begin(id: Id, token: string | null, task: (replica: Replica) => void | Promise<void>): Promise<void> {
    const { random, clock } = this.host;
    this.account.requireIdentity();
    const listing = { id, slot: bytesToHex(random(8)), token };
    const group = this.groupAt(listing);
    await group.begin(newLocalState(id, random(32), clock.now()), (replica) => {
      replica.shelf.put(listingKey(listing), listing);
      return task(replica);
    });
    this.start(listing, group);
    this.notify(id);
  }

  private start(listing: Listing, group: Group): void {
    if (this.stopped) return;
    this.held.set(listing.id, {
      listing,
      sync: new GroupSync(
        this.host,
        group,
        this.pool,
        () => this.preferences,
        () => this.notify(listing.id),
      ),
    });
  }
}
