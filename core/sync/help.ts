import { bytesToHex } from '@noble/hashes/utils.js';
import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import { rootKeys } from '../group/rotation.ts';
import { hintFor, sealKey } from '../keys/seals.ts';
import { MINUTE, randomBetween, SECOND, type Timer } from '../scheduling.ts';
import { type SyncContext, taskTimer } from './context.ts';
import { findLack } from './have.ts';
import type { Arrival } from './receive.ts';
import type { Relays } from './relays.ts';
import { isMemberDevice, type Signal } from './signal.ts';
import { addStock, type Stock, stockOfEntries, without } from './stock.ts';

const STORAGE_KEY = 'heard';
const MAX_REMEMBERED = 256;
const MAX_SEALS = 16;
const SURE_HELPERS = 5;

type Need = Signal<'need-key' | 'need-entries'>;

/** A device's later request of the same kind, about the same logs, replaces its earlier one. */
const topicOf = (need: Need): string =>
  `${need.device}/${need.kind === 'need-key' ? 'key' : need.have.from.slice(0, 8)}`;

/** Answers other members' requests for keys and entries, unless a relay shows that someone already has. */
export class Help {
  private readonly context: SyncContext;
  private readonly relays: Relays;
  private readonly timer: Timer;
  /** All times here are relay stamps. Requests wait until a relay has been read to its end. */
  private readonly requests = new Map<string, { need: Need; at: number }>();
  private supplied: { stock: Stock; at: number }[] = [];
  private readonly keyAskers = new Map<Id, number>();
  /** When a seal with each hint was last put in the lobby. */
  private readonly sealed = new Map<string, number>();

  constructor(context: SyncContext, relays: Relays) {
    this.context = context;
    this.relays = relays;
    this.timer = taskTimer(context, (replica) => this.giveKeys(replica));
  }

  stop(): void {
    this.timer.stop();
  }

  overhear({ entries, seals, source, createdAt }: Arrival): void {
    if (source.role === 'content' && entries.length > 0 && this.supplied.length < MAX_REMEMBERED) {
      this.supplied.push({ stock: stockOfEntries(entries.filter(({ body }) => body)), at: createdAt });
    }
    if (source.mailbox !== this.context.mailboxes.lobby) return;
    if (this.sealed.size > MAX_REMEMBERED) this.sealed.clear();
    for (const hint of seals.map((seal) => bytesToHex(seal.hint))) {
      this.sealed.set(hint, Math.max(createdAt, this.sealed.get(hint) ?? 0));
    }
  }

  take(need: Need, at: number): void {
    const known = this.requests.get(topicOf(need));
    const fits = known ? known.need.time < need.time : this.requests.size < MAX_REMEMBERED;
    if (fits) this.requests.set(topicOf(need), { need, at });
  }

  async review(replica: Replica): Promise<void> {
    if (!this.relays.hasRead(replica, 'content')) return;
    for (const [topic, { need, at }] of this.requests) {
      const heard = new Map((await replica.shelf.get<[string, number][]>(STORAGE_KEY)) ?? []);
      if (need.time <= (heard.get(topic) ?? 0)) continue;
      heard.delete(topic);
      replica.shelf.put(STORAGE_KEY, [...heard.set(topic, need.time)].slice(-MAX_REMEMBERED));
      await this.answer(replica, need, at);
    }
    this.requests.clear();
    this.supplied = [];
  }

  private async answer(replica: Replica, need: Need, askedAt: number): Promise<void> {
    if (need.kind === 'need-entries') {
      const { logs, nodes } = await findLack(replica, need.have);
      const since: Stock = new Map();
      for (const { stock, at } of this.supplied) if (at > askedAt) addStock(since, stock);
      await this.relays.supply(replica, { logs: without(logs, since), nodes });
    } else if (replica.epochs.some((epoch) => need.epochs.includes(epoch.id) && replica.keyring.of(epoch))) {
      const seats = replica.roster?.seats.size ?? 1;
      // Anyone can put junk in the lobby that looks like an answer, so a few members disregard what is there.
      const regardless = need.again && randomBetween(replica.env.random, 0, seats) < SURE_HELPERS;
      this.keyAskers.set(need.device, regardless ? Number.POSITIVE_INFINITY : askedAt);
      const longest = Math.min(2 * MINUTE, seats * SECOND);
      this.timer.start(randomBetween(replica.env.random, 0, longest));
    }
  }

  private giveKeys(replica: Replica): void {
    const { group, env } = replica;
    for (const [device, askedAt] of this.keyAskers) {
      const sealingKey = isMemberDevice(replica, device) && replica.graph.get(device)?.record.sealingKey;
      if (!sealingKey || (this.sealed.get(bytesToHex(hintFor(group, sealingKey))) ?? -1) >= askedAt) continue;
      const keys = rootKeys(replica).slice(-MAX_SEALS);
      const seals = keys.flatMap(({ secret }) => sealKey(group, secret, sealingKey, env.random) ?? []);
      this.relays.broadcast(replica, this.context.mailboxes.lobby, 'need', seals);
    }
    this.keyAskers.clear();
  }
}
