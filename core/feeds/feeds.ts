import type { Attendant, Basics } from '../client/services.ts';
import type { Id } from '../codec.ts';
import { Fault } from '../errors.ts';
import type { Replica } from '../group/replica.ts';
import { ADMIN } from '../roster/ranks.ts';
import { afterHeadStart, coalesce, Queue, SECOND, Timer } from '../scheduling.ts';
import { isDamage } from '../storage/damage.ts';
import type { GroupSync } from '../sync/group-sync.ts';
import { nextFeedDuty } from './duties.ts';
import { runErrands } from './errands.ts';
import { type Follow, followsOf } from './follows.ts';
import { Office } from './office.ts';
import { FeedStore } from './store.ts';
import { type Part, Tuned } from './tuned.ts';

const RETRY_WAIT = 10 * SECOND;

/** Listens to the feeds that the user follows and to those of their groups, and does what is due for the latter. */
export class Feeds implements Attendant {
  readonly basics: Basics;
  readonly tuned = new Map<Id, Tuned>();
  follows: ReadonlyMap<Id, Follow> = new Map();
  private readonly offices = new Map<Id, { sync: GroupSync; office: Office; part: Part | undefined }>();
  private readonly stale = new Set<Id>();
  private readonly queue = new Queue();
  private readonly review: () => void;
  private readonly retry: Timer;
  private stopped = false;

  constructor(basics: Basics) {
    this.basics = basics;
    this.review = coalesce(() => this.settle(), this.failed);
    this.retry = new Timer(basics.host.clock, () => this.reviewAll());
  }

  get isFollowing(): boolean {
    return this.follows.size > 0;
  }

  async load(): Promise<void> {
    const { host } = this.basics;
    for (const slot of await FeedStore.slots(host)) {
      try {
        this.tune(await FeedStore.open(host, slot));
      } catch (error) {
        if (!isDamage(error)) throw error;
        // It is a copy of what the relays and the group hold.
        await FeedStore.erase(host, slot).catch(this.failed);
      }
    }
    this.follows = followsOf(this.basics) ?? this.follows;
    afterHeadStart(host, () => this.reviewAll());
  }

  changed(group: Id | null): void {
    if (group) this.stale.add(group);
    this.review();
  }

  stop(): void {
    this.stopped = true;
    this.retry.stop();
    for (const feed of this.tuned.values()) void feed.stop();
  }

  /** The group of this person's whose feed it is. */
  groupOf(feed: Id): Id | undefined {
    return [...this.offices].find(([, { office }]) => office.feed?.id === feed)?.[0];
  }

  /** Resolves once everything that has changed so far has been looked at. */
  settle(): Promise<void> {
    return this.queue.run(async () => {
      const { groups } = this.basics;
      for (const [id, { sync }] of this.offices) if (groups.find(id) !== sync) this.offices.delete(id);
      for (const sync of groups.all) {
        const { id } = sync.group;
        if (this.stopped) return;
        if (this.stale.delete(id) || !this.offices.has(id)) await this.attend(sync).catch(this.failed);
      }
      await this.retune();
    });
  }

  /** Runs `task` as one commit of the group, with the office as that commit finds it. */
  async inOffice<T>(
    group: string,
    task: (replica: Replica, office: Office, sync: GroupSync) => Promise<T>,
  ): Promise<T> {
    const sync = this.basics.groups.get(group);
    const result = await this.queue.run(() => this.visit(sync, (replica, office) => task(replica, office, sync)));
    await this.settle();
    return result;
  }

  private readonly failed = (error: unknown): void => {
    if (this.stopped || isDamage(error)) return;
    if (!(error instanceof Fault)) this.basics.host.report(error);
    this.retry.restart(RETRY_WAIT);
  };

  private reviewAll(): void {
    for (const { group } of this.basics.groups.all) this.stale.add(group.id);
    this.review();
  }

  private tune(store: FeedStore): Tuned {
    const { host, pool, notify } = this.basics;
    const feed = new Tuned(host, pool, store, () => {
      const group = this.groupOf(feed.id);
      if (group) notify(group);
      if (this.follows.has(feed.id)) notify(null);
    });
    this.tuned.set(feed.id, feed);
    return feed;
  }

  private feedFor(id: Id): Tuned {
    return this.tuned.get(id) ?? this.tune(FeedStore.create(this.basics.host, id));
  }

  private attend(sync: GroupSync): Promise<void> {
    return this.visit(sync, async (replica, office) => {
      const mayHaveDuties = office.feed || replica.roster?.ownership.handOvers.length;
      if (!mayHaveDuties || !sync.relays.hasRead(replica, 'content')) return;
      await nextFeedDuty(replica, office)?.();
    });
  }

  private visit<T>(sync: GroupSync, task: (replica: Replica, office: Office) => Promise<T>): Promise<T> {
    const known = this.offices.get(sync.group.id);
    const held = known?.sync === sync ? known : { sync, office: new Office(), part: undefined };
    const { office } = held;
    this.offices.set(sync.group.id, held);
    return sync.group.change(async (replica) => {
      const fresh = await office.minutes.refresh(replica);
      const { seat } = replica;
      const id = seat?.status === 'member' && !this.stopped ? office.minutes.claim?.feed : undefined;
      const before = office.feed;
      office.feed = id ? this.feedFor(id) : undefined;
      if (office.feed) {
        const answered = (seat?.rank ?? 0) >= ADMIN ? office.minutes.answered : undefined;
        held.part = { relays: sync.plan(replica).relays, member: true, answered };
        office.feed.supply.own = new Set(office.ownStatements(replica).map((one) => one.id));
        await office.feed.take(office.feed === before ? fresh : office.minutes.statements());
      }
      return task(replica, office);
    });
  }

  private async retune(): Promise<void> {
    const follows = followsOf(this.basics);
    if (!follows || this.stopped) return;
    const differ = [...follows.keys()].join() !== [...this.follows.keys()].join();
    this.follows = follows;
    for (const id of follows.keys()) this.feedFor(id);
    const unseen = this.basics.groups.all.some(({ group }) => !this.offices.has(group.id));
    for (const feed of [...this.tuned.values()]) {
      const part = [...this.offices.values()].find(({ office }) => office.feed === feed)?.part;
      const follow = follows.get(feed.id);
      if (this.stopped) return;
      if (part || follow) await this.play(feed, part, follow);
      else if (!unseen) await this.drop(feed);
    }
    if (differ) this.basics.notify(null);
  }

  private async play(feed: Tuned, part: Part | undefined, follow: Follow | undefined): Promise<void> {
    const { state } = feed.chronicle;
    const followed = follow ? [...follow.relays, ...(state.face?.relays ?? [])] : [];
    const relays = [...new Set([...(part?.relays ?? []), ...followed])];
    feed.play({ member: false, answered: undefined, ...part, relays });
    if (follow) await runErrands(this.basics, feed);
  }

  private async drop(feed: Tuned): Promise<void> {
    await feed.stop();
    this.tuned.delete(feed.id);
    await feed.store.erase();
  }
}
