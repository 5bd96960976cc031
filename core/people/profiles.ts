import { equalBytes } from '@noble/ciphers/utils.js';
import { lastSaid } from '../chat/people.ts';
import type { Attendant, Basics } from '../client/services.ts';
import { encode, type Id } from '../codec.ts';
import { type Line, valueIn } from '../devices/ledger.ts';
import { CARD, type Card, cardSchema, NAME } from '../devices/topics.ts';
import { Fault } from '../errors.ts';
import { appendContent } from '../group/author.ts';
import type { Replica } from '../group/replica.ts';
import { canWrite } from '../group/standing.ts';
import { recordOf } from '../roster/roster.ts';
import { coalesce, Queue, SECOND, Timer } from '../scheduling.ts';
import type { GroupSync } from '../sync/group-sync.ts';
import { differenceIn, NO_CARD, PARTS, type Part } from './own-words.ts';

/** A busy group is looked at no more often than this. */
const GATHER_TIME = SECOND;
/** How long the device on which a change was made is given to tell the groups itself. */
const GRACE_TIME = 30 * SECOND;

/** Brings each group up to the user's name, picture and short text. What is due follows from the disk alone. */
export class Profiles implements Attendant {
  private readonly basics: Basics;
  private readonly queue = new Queue();
  private readonly run: () => void;
  private readonly gather: Timer;
  private readonly grace: Timer;
  private readonly stale = new Set<Id>();
  private readonly madeHere = new WeakSet<Line>();
  /** The groups that wait for `grace`, and those that have. */
  private readonly waiting = new Set<Id>();
  private readonly waited = new Set<Id>();
  /** For each group that agrees with the profile, the keys of the entries by which it does. */
  private readonly agreed = new Map<Id, string>();
  private seen: (Line | undefined)[] = [];
  private stopped = false;

  constructor(basics: Basics) {
    const { clock, report } = basics.host;
    this.basics = basics;
    this.run = coalesce(() => this.reviewStale(), report);
    this.gather = new Timer(clock, this.run);
    this.grace = new Timer(clock, () => {
      for (const group of this.waiting) for (const set of [this.waited, this.stale]) set.add(group);
      this.waiting.clear();
      this.run();
    });
  }

  get card(): Card {
    return valueIn(cardSchema, this.basics.devices.ownLine(CARD)) ?? NO_CARD;
  }

  async load(): Promise<void> {
    this.changed(null);
  }

  changed(group: Id | null): void {
    const lines = PARTS.map((part) => this.basics.devices.ownLine(part));
    if (PARTS.some((_, index) => lines[index] !== this.seen[index]) || this.seen.length === 0) {
      this.seen = lines;
      this.agreed.clear();
      this.waited.clear();
      for (const sync of this.basics.groups.all) this.stale.add(sync.group.id);
    }
    if (group) this.stale.add(group);
    if (this.stale.size > 0) this.gather.start(GATHER_TIME);
  }

  setName(name: string): Promise<void> {
    return this.queue.run(() => this.set(NAME, name));
  }

  editCard(changes: Partial<Card>): Promise<void> {
    return this.queue.run(() => this.set(CARD, { ...this.card, ...changes }));
  }

  stop(): void {
    this.stopped = true;
    this.gather.stop();
    this.grace.stop();
  }

  /** A change is dated after the one that it replaces, however wrong this clock is. */
  private async set(part: Part, value: unknown): Promise<void> {
    const { devices, host, notify } = this.basics;
    const held = devices.ownLine(part);
    const line: Line = [part, Math.max(Math.floor(host.clock.now()), (held?.[1] ?? 0) + 1), encode(value)];
    this.madeHere.add(line);
    await devices.keepOwn(held && equalBytes(held[2], line[2]) ? held : line);
    notify(null);
    this.run();
  }

  private async reviewStale(): Promise<void> {
    const { groups, devices, host, notify } = this.basics;
    for (const id of [...this.stale]) {
      if (this.stopped) return;
      this.stale.delete(id);
      const sync = groups.find(id);
      try {
        for (const line of (await sync?.group.change((replica) => this.review(replica, sync))) ?? []) {
          await devices.keepOwn(line);
          notify(null);
        }
      } catch (error) {
        // A full disk or a damaged group, of which the screen tells, must not hold up the other groups.
        if (!(error instanceof Fault)) host.report(error);
        else if (error.code === 'storage-full') this.postpone(id);
      }
    }
  }

  private postpone(group: Id): void {
    this.waiting.add(group);
    if (!this.stopped) this.grace.start(GRACE_TIME);
  }

  /** Writes what the group lacks, and returns what this device does. */
  private async review(replica: Replica, { relays }: GroupSync): Promise<Line[]> {
    const { group, seat, env } = replica;
    const { address, record } = env.identity;
    const keys: unknown[] = [seat?.id, record.generation];
    for (const part of PARTS) keys.push((await lastSaid(replica, address, part))?.[0]);
    if (this.agreed.get(group) === keys.join()) return [];
    if (!seat || !canWrite(replica) || recordOf(seat).generation !== record.generation) return [];

    const { seen } = this;
    const news: Line[] = [];
    let agrees = true;
    for (const part of PARTS) {
      const own = this.basics.devices.ownLine(part);
      const { write, adopt } = await differenceIn(replica, part, own);
      agrees &&= !write && !adopt;
      if (adopt) news.push(adopt);
      if (!write) continue;
      // Another device may have written the same, in an entry that is still on its way.
      const isFirst = seat.devices.length === 1 || this.madeHere.has(own as Line);
      if (isFirst || (this.waited.has(group) && relays.hasRead(replica, 'content')))
        await appendContent(replica, write);
      else if (!this.waited.has(group)) this.postpone(group);
    }
    if (agrees && seen === this.seen) this.agreed.set(group, keys.join());
    return news;
  }
}
