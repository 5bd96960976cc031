import type { Replica } from '../group/replica.ts';
import { randomBetween, SECOND, Timer } from '../scheduling.ts';
import type { Purpose } from '../sync/allowance.ts';
import { type SyncContext, taskTimer } from '../sync/context.ts';
import { describe } from '../sync/have.ts';
import type { Relays } from '../sync/relays.ts';
import { type SignalInput, type Status, writeSignal } from '../sync/signal.ts';
import { BEAT_INTERVAL } from './presence-list.ts';

/** Signals that come up within this time share one event. */
const GATHER_TIME = 200;
/** In a crowd, about this many devices say what they hold in each round. */
const DESCRIBERS = 20;

export interface Self {
  status: Status;
  direct: boolean;
}

/** Says who this device is and what it holds, and carries its offers and answers, within the allowance. */
export class Announcer {
  private readonly context: SyncContext;
  private readonly relays: Relays;
  private readonly crowd: () => number;
  private readonly beat: Timer;
  private readonly gather: Timer;
  private self: Self = { status: 'offline', direct: false };
  private announced = JSON.stringify(this.self);
  private signals: SignalInput[] = [];
  private due: Purpose | undefined;
  private hello = true;
  private beats = 0;

  /** `crowd` counts the devices that are online. */
  constructor(context: SyncContext, relays: Relays, crowd: () => number) {
    this.context = context;
    this.relays = relays;
    this.crowd = crowd;
    const { clock } = context.host;
    this.beat = new Timer(clock, () => this.announce('beat', 0));
    this.gather = taskTimer(context, (replica) => this.flush(replica));
  }

  /** `heard` says whether a relay has been read to its end, and so could pass on what this device says. */
  review(self: Self, heard: boolean): void {
    this.self = self;
    if (!this.relays.links.some(({ open }) => open) || self.status === 'offline') this.hello = true;
    if (!heard) return;
    const news = JSON.stringify(self) !== this.announced || (this.hello && self.status !== 'offline');
    if (news && this.relays.allowance.has('reply')) this.announce('reply', GATHER_TIME);
    if (self.status !== 'offline') this.beat.start(BEAT_INTERVAL);
  }

  /** Makes the next announcement a newcomer's, after which the others try their links again. */
  greet(): void {
    this.hello = true;
  }

  /** Answers a newcomer, or says that this device is still there. */
  reply(): void {
    const wait = randomBetween(this.context.host.random, 0, Math.min(2 * SECOND, this.crowd() * 100));
    if (this.self.status !== 'offline') this.announce('reply', GATHER_TIME + wait);
  }

  send(signal: SignalInput): void {
    this.signals.push(signal);
    this.gather.start(GATHER_TIME);
  }

  stop(): void {
    this.beat.stop();
    this.gather.stop();
  }

  private announce(purpose: Purpose, wait: number): void {
    if (this.due !== 'beat') this.due = purpose;
    this.gather.start(wait);
  }

  private async flush(replica: Replica): Promise<void> {
    const { due, self } = this;
    const signals = this.signals.splice(0);
    this.due = undefined;
    const key = replica.seat?.status === 'member' ? replica.sendingKey : undefined;
    const state = JSON.stringify(self);
    const announces = due !== undefined && (self.status !== 'offline' || state !== this.announced);
    if (key && announces) {
      const describes = self.status !== 'offline' && randomBetween(replica.env.random, 0, this.crowd()) < DESCRIBERS;
      const parts = describes ? await describe(replica, false) : [];
      signals.unshift({ kind: 'presence', ...self, hello: this.hello, have: parts[this.beats % parts.length] ?? null });
    }
    const purpose = due ?? 'reply';
    const possible =
      signals.length > 0 && this.relays.allowance.has(purpose) && this.relays.links.some(({ open }) => open);
    if (key && possible) {
      const items = signals.map((signal) => writeSignal(replica, signal));
      if (this.relays.broadcast(replica, this.context.mailboxes.content(key), purpose, items) && announces) {
        [this.announced, this.hello] = [state, false];
        this.beats++;
        this.beat.stop();
      }
    }
    if (self.status !== 'offline') this.beat.start(BEAT_INTERVAL);
  }
}
