import { findInvite, trustHandOvers } from '../group/anchor.ts';
import { nextDuty, untilExpiry } from '../group/duties.ts';
import { joinFromNotices, joinFromRoster, type Notice } from '../group/entering.ts';
import type { ExtraRelay } from '../group/local-state.ts';
import type { Replica } from '../group/replica.ts';
import { beginResuming, mustResume, needsRecovery, resume, seatToResume } from '../group/resuming.ts';
import { canWrite } from '../group/standing.ts';
import { inviteKeys } from '../invite/invite-keys.ts';
import { includes } from '../ranges.ts';
import { HOUR, MINUTE, randomBetween, SECOND, Timer } from '../scheduling.ts';
import type { SyncContext } from './context.ts';
import { missingHeads } from './have.ts';
import type { Relays } from './relays.ts';

/** How long a joiner waits for a slower relay, which may know that the invite has ended. */
const SLOW_RELAY_WAIT = 3 * SECOND;
/** A recovery voids what it has not read, so it waits long for a relay that is down. */
const RECOVERY_WAIT = 10 * MINUTE;
/** How long a sender waits for the seal of somebody else's new key before making one. */
const SEAL_WAIT = 3 * SECOND;
const MAX_NOTICES = 64;
const MAX_DUTIES_AT_ONCE = 50;

/** The roster entries that a device writes by itself, once it has read what the relays have. */
export class Upkeep {
  private readonly context: SyncContext;
  private readonly relays: Relays;
  private readonly duties: Timer;
  private readonly hurried: Timer;
  private readonly joining: Timer;
  private readonly expiry: Timer;
  /** By the tag of their invite's mailbox, which is read whole with every connection. */
  private readonly notices = new Map<string, Notice[]>();

  constructor(context: SyncContext, relays: Relays) {
    this.context = context;
    this.relays = relays;
    const { clock } = context.host;
    const later = (task: (replica: Replica) => Promise<void>): Timer =>
      new Timer(clock, () => void this.onceTimed(task).catch(context.failed));
    this.duties = later((replica) => this.doDuties(replica));
    this.hurried = later((replica) => this.doDuties(replica));
    this.joining = later((replica) => this.join(replica));
    this.expiry = new Timer(clock, context.changed);
  }

  stop(): void {
    for (const timer of [this.duties, this.hurried, this.joining, this.expiry]) timer.stop();
  }

  takeNotices(tag: string, notices: readonly Notice[]): void {
    if (notices.length > 0) this.notices.set(tag, [...(this.notices.get(tag) ?? []), ...notices].slice(-MAX_NOTICES));
  }

  review(replica: Replica): void {
    const { relays } = this;
    if (mustResume(replica)) beginResuming(replica);
    if (!relays.hasRead(replica, 'roster')) return;
    this.dropExtraRelays(replica);
    const { joining, resuming } = replica.state;
    if (resuming && needsRecovery(replica)) {
      if (this.hasReadEverything(replica)) this.joining.restart(0);
      else if (relays.hasRead(replica, 'content')) this.joining.start(RECOVERY_WAIT);
    } else if (resuming || (joining && !joining.failure && !canWrite(replica))) {
      if (relays.links.every((link) => !link.open || link.hasRead(replica, 'roster'))) this.joining.restart(0);
      else this.joining.start(SLOW_RELAY_WAIT);
    }
    if (replica.seat) trustHandOvers(replica, replica.roster?.ownership.handOvers ?? []);

    const wait = untilExpiry(replica, relays.timing);
    if (wait > 0 && Number.isFinite(wait)) this.expiry.restart(Math.min(HOUR, wait));
    if (!nextDuty(replica, relays.timing)) return;
    const longest = Math.min(2 * MINUTE, (1 + (replica.roster?.seats.size ?? 0)) * SECOND);
    this.duties.start(randomBetween(replica.env.random, SECOND / 2, longest));
    const { device, last, delivered } = replica.state;
    const unsent = device && last && !includes(delivered[device] ?? [], last.seq);
    if (unsent && !replica.sendingKey) this.hurried.start(replica.qualifying.length > 0 ? SEAL_WAIT : 0);
  }

  /** Whether a recovery has read what it can, and waits only for more. */
  isHoldingBack(replica: Replica): boolean {
    return replica.state.resuming && this.joining.pending && needsRecovery(replica) && !this.hasReadEverything(replica);
  }

  hurry(): void {
    if (this.joining.pending) this.joining.restart(0);
  }

  private hasReadEverything(replica: Replica): boolean {
    const read = this.relays.links
      .filter((link) => link.hasRead(replica, 'content'))
      .map(({ connection }) => connection.url);
    const whole = missingHeads(replica).length === 0 && replica.usedEpochs.every((epoch) => replica.keyring.of(epoch));
    return whole && (replica.roster?.relays ?? []).every((url) => read.includes(url));
  }

  /** Whether an invite has expired should not be judged before the relays have told their time. */
  private async onceTimed(task: (replica: Replica) => Promise<void>): Promise<void> {
    await Promise.all(this.relays.links.map(({ connection }) => connection.timed));
    await this.context.group.change((replica) => (this.relays.hasRead(replica, 'roster') ? task(replica) : undefined));
  }

  private async doDuties(replica: Replica): Promise<void> {
    for (let count = 0; count < MAX_DUTIES_AT_ONCE; count++) {
      const duty = nextDuty(replica, this.relays.timing);
      if (!duty) return;
      await duty();
    }
  }

  private async join(replica: Replica): Promise<void> {
    // A code has led to the roster, and the person has no seat there after all.
    const { resuming, inviteMark } = replica.state;
    if (resuming && replica.state.joining && findInvite(replica, inviteMark) && !seatToResume(replica)) {
      replica.update({ resuming: false });
    }
    if (replica.state.resuming) {
      return !needsRecovery(replica) || this.relays.hasRead(replica, 'content') ? resume(replica) : undefined;
    }
    await joinFromRoster(replica, this.relays.timing);
    const { joining } = replica.state;
    const tag = joining && this.context.mailboxes.invite(inviteKeys(joining.secret).proofKey).tag;
    joinFromNotices(replica, this.notices.get(tag ?? '') ?? [], this.relays.timing);
  }

  /** An extra relay has served once it has been read and told all, and what it was added for is done. */
  private dropExtraRelays(replica: Replica): void {
    const { extraRelays } = replica.state;
    if (extraRelays.length === 0 || replica.seat?.status !== 'member') return;
    const served = ({ url, until, seeking }: ExtraRelay): boolean => {
      if (until <= replica.env.clock.now()) return true;
      if (seeking && !findInvite(replica, seeking)) return false;
      if (replica.roster?.relays.includes(url)) return true;
      const link = this.relays.links.find(({ connection }) => connection.url === url);
      return link?.publisher.idleAt === replica.graph.size;
    };
    const rest = extraRelays.filter((relay) => !served(relay));
    if (rest.length < extraRelays.length) replica.update({ extraRelays: rest });
  }
}
