import { alerting } from '../chat/unread.ts';
import { Fault } from '../errors.ts';
import { Transfers } from '../files/transfers.ts';
import { takeOverruling } from '../group/entering.ts';
import type { Group } from '../group/group.ts';
import { refreshProfile } from '../group/profile.ts';
import type { Replica } from '../group/replica.ts';
import type { RelayPool } from '../nostr/pool.ts';
import { Peers } from '../peers/peers.ts';
import type { Host } from '../ports.ts';
import { afterHeadStart, coalesce, SECOND, Timer } from '../scheduling.ts';
import type { Freshness, Preferences, SyncContext } from './context.ts';
import { Expiry } from './expiry.ts';
import { Help } from './help.ts';
import { Mailboxes } from './mailbox.ts';
import { Needs } from './needs.ts';
import { type Plan, planFor } from './plan.ts';
import type { Arrival } from './receive.ts';
import { Relays } from './relays.ts';
import { readSignal } from './signal.ts';
import { Upkeep } from './upkeep.ts';

const RETRY_WAIT = 10 * SECOND;
/** While the links reach everyone who is online, the relays' work would only hold a message up. */
const LINKS_FIRST = SECOND / 10;

/** Keeps one group in step with the others who hold it. After every change, each part looks at what is due. */
export class GroupSync implements SyncContext {
  readonly host: Host;
  readonly group: Group;
  readonly mailboxes: Mailboxes;
  readonly relays: Relays;
  readonly peers: Peers;
  readonly transfers: Transfers;
  readonly preferences: () => Preferences;
  /** How many unread messages the user wants to be told of, as of the last look at the replica. */
  unread = 0;
  private readonly notify: () => void;
  private readonly needs: Needs;
  private readonly help: Help;
  private readonly expiry: Expiry;
  readonly upkeep: Upkeep;
  private readonly review: () => void;
  private readonly readProfile: () => void;
  private readonly retry: Timer;
  private readonly afterLinks: Timer;
  private planned: { replica: Replica; revision: number; plan: Plan } | undefined;
  private stopped = false;

  /** `notify` is called whenever what a screen shows of the group may have changed. */
  constructor(host: Host, group: Group, pool: RelayPool, preferences: () => Preferences, notify: () => void) {
    this.host = host;
    this.group = group;
    this.notify = notify;
    this.mailboxes = new Mailboxes(group.id);
    this.relays = new Relays(this, pool);
    this.preferences = preferences;
    this.peers = new Peers(this, this.relays);
    this.transfers = new Transfers(this, this.relays, this.peers);
    this.needs = new Needs(this, this.relays);
    this.help = new Help(this, this.relays);
    this.expiry = new Expiry(this, this.relays);
    this.upkeep = new Upkeep(this, this.relays);
    this.review = coalesce(() => group.change((replica) => this.reviewAll(replica)), this.failed);
    this.readProfile = coalesce(() => refreshProfile(group, host), this.failed);
    this.retry = new Timer(host.clock, this.review);
    this.afterLinks = new Timer(host.clock, () => this.relays.poke());
    group.onChange = this.changed;
    // The replica is opened at once, for a screen. The review tells of any failure.
    group.read(() => undefined).catch(() => undefined);
    afterHeadStart(host, this.review);
  }

  readonly changed = (): void => {
    if (this.stopped) return;
    // In Chromium the links share a thread with the screens, so a message leaves before it is drawn.
    for (const link of this.peers.openLinks) link.poke();
    this.notify();
    this.review();
  };

  readonly failed = (error: unknown): void => {
    if (this.stopped) return;
    const code = error instanceof Fault ? error.code : undefined;
    // The screen tells of these two.
    if (code !== 'storage-full' && code !== 'storage-damaged') this.host.report(error);
    if (code !== 'storage-damaged') this.retry.start(RETRY_WAIT);
  };

  plan(replica: Replica): Plan {
    const { revision } = replica.shelf;
    if (this.planned?.replica !== replica || this.planned.revision !== revision) {
      this.planned = { replica, revision, plan: planFor(replica, this.mailboxes) };
    }
    return this.planned.plan;
  }

  correctClock(replica: Replica): void {
    this.expiry.correctClock(replica);
  }

  async heard(replica: Replica, arrivals: readonly Arrival[], freshness: Freshness): Promise<void> {
    for (const arrival of arrivals.toReversed()) {
      this.upkeep.takeNotices(arrival.source.mailbox.tag, arrival.notices);
      if (freshness !== 'history') this.help.overhear(arrival);
      const wanted = replica.seat?.status === 'member' && (freshness !== 'history' || arrival.source.role === 'invite');
      for (const signal of wanted ? arrival.signals.flatMap((signed) => readSignal(replica, signed) ?? []) : []) {
        if (signal.kind === 'not-admitted') takeOverruling(replica, signal.device, signal.seat, signal.heads);
        else if (signal.kind === 'need-key' || signal.kind === 'need-entries')
          this.help.take(signal, arrival.createdAt);
        else if (freshness === 'live') await this.peers.take(replica, signal);
      }
    }
    if (arrivals.some(({ notices, signals }) => notices.length + signals.length > 0)) this.changed();
  }

  /** The user changed a preference, so the device is not idle, and has news for the others. */
  touched(): void {
    this.relays.allowance.renew();
    this.changed();
  }

  stop(): void {
    this.stopped = true;
    this.retry.stop();
    this.afterLinks.stop();
    this.peers.stop();
    this.transfers.stop();
    this.needs.stop();
    this.help.stop();
    this.expiry.stop();
    this.upkeep.stop();
    this.relays.use([]);
  }

  private async reviewAll(replica: Replica): Promise<void> {
    if (this.stopped) return;
    await this.expiry.review(replica);
    const { profile } = replica.state;
    const unread = alerting(replica).length;
    if (this.unread !== unread) {
      this.unread = unread;
      this.notify();
    }
    if (profile.readAt !== profile.changes && !this.retry.pending) this.readProfile();
    this.relays.use(this.plan(replica).relays);
    this.upkeep.review(replica);
    await this.needs.review(replica);
    await this.help.review(replica);
    this.peers.review(replica);
    if (this.peers.linked && !this.peers.hasUnlinked) this.afterLinks.start(LINKS_FIRST);
    else this.relays.poke();
    await this.transfers.review(replica);
  }
}
