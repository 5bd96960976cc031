import { bytesToHex } from '@noble/hashes/utils.js';
import { chunks } from '../collections.ts';
import { unlessFault } from '../errors.ts';
import type { Replica } from '../group/replica.ts';
import { prefaceOf } from '../log/entry.ts';
import type { Connection } from '../nostr/connection.ts';
import { type NostrEvent, STORED_KIND } from '../nostr/event.ts';
import { RelayError } from '../nostr/frames.ts';
import { TAGS_PER_FILTER, tagOf } from '../nostr/live-tags.ts';
import { fetchPages, type Query } from '../nostr/paging.ts';
import { coalesce, sleep } from '../scheduling.ts';
import type { Freshness, SyncContext } from './context.ts';
import { openEnvelope } from './envelope.ts';
import { intoParts, readingAhead } from './pacing.ts';
import { readPayload } from './payload.ts';
import type { Source } from './plan.ts';
import { type Arrival, takeArrivals } from './receive.ts';
import { RelayRecord } from './relay-record.ts';

/** An event may be stored some time after it was stamped. */
const CURSOR_SLACK_SECONDS = 600;
const MAX_INBOX = 2000;

export type Phase = 'roster' | 'content';
const phaseOf = ({ role }: Source): Phase => (role === 'content' ? 'content' : 'roster');

export interface ReaderEvents {
  /** The reader has stopped for good. */
  failed(error: unknown): void;
  /** Another member is putting back what the relay lacks. */
  mended(): void;
  /** Says whether a live event is this device's own, which proves nothing about storage. */
  isEcho(eventId: string): boolean;
}

/** Reads one group from one relay, for as long as one connection lasts: the roster first, then the newest content. */
export class Reader {
  private readonly context: SyncContext;
  private readonly connection: Connection;
  private readonly events: ReaderEvents;
  private readonly fetched = new Set<string>();
  private readonly lanes: (() => void)[];
  private readonly drain: () => void;
  private readonly take: (event: NostrEvent) => void;
  private sources = new Map<string, Source>();
  private inbox: NostrEvent[] = [];
  private newest = 0;
  private stopped = false;

  constructor(context: SyncContext, connection: Connection, events: ReaderEvents) {
    this.context = context;
    this.connection = connection;
    this.events = events;
    const failed = (error: unknown): void => this.fail(error);
    this.lanes = (['roster', 'content'] as const).map((phase) => coalesce(() => this.readPhase(phase), failed));
    this.drain = coalesce(() => this.store(this.inbox.splice(0).reverse(), 'live'), failed);
    this.take = (event) => {
      if (events.isEcho(event.id)) return;
      if (this.inbox.push(event) > MAX_INBOX) failed(new RelayError('busy'));
      else this.drain();
    };
  }

  /** To be called whenever the plan may have changed. */
  poke(): void {
    if (!this.stopped) for (const lane of this.lanes) lane();
  }

  stop(): void {
    this.stopped = true;
    this.inbox = [];
    this.connection.live.forget(this.take);
  }

  /** Whether everything that the relay has, up to and including this phase, has been stored. */
  hasRead(replica: Replica, phase: Phase): boolean {
    return (
      this.unread(replica, 'roster').length === 0 && (phase === 'roster' || this.unread(replica, phase).length === 0)
    );
  }

  private unread(replica: Replica, phase: Phase): Source[] {
    return this.context
      .plan(replica)
      .sources.filter((source) => phaseOf(source) === phase && !this.fetched.has(source.mailbox.tag));
  }

  private fail(error: unknown): void {
    if (this.stopped) return;
    this.stop();
    this.events.failed(error);
  }

  private async readPhase(phase: Phase): Promise<void> {
    const { group } = this.context;
    while (!this.stopped) {
      const work = await group.change(async (replica) => {
        const record = await this.followPlan(replica);
        const due = phase === 'roster' || this.hasRead(replica, 'roster') ? this.unread(replica, phase) : [];
        return { due, cursor: record.progress.cursor, scanned: new Set(record.progress.scanned) };
      });
      if (this.stopped) return;
      const live = [...this.sources].filter(([, source]) => source.live).map(([tag]) => tag);
      // Listening begins before fetching, so that nothing falls between the two.
      await this.connection.live.listen(this.take, live);
      if (work.due.length === 0) return;

      const tags = (test: (source: Source) => boolean): string[] =>
        work.due.filter(test).map(({ mailbox }) => mailbox.tag);
      // An invite's mailbox is small, and its writers may have had no other event to set their stamps by.
      const resumes = ({ role, mailbox }: Source): boolean =>
        role === 'seals' || (role !== 'invite' && work.scanned.has(mailbox.tag));
      await Promise.all([
        this.fetch(
          tags((source) => !resumes(source)),
          0,
          'history',
        ),
        this.fetch(tags(resumes), Math.max(0, work.cursor - CURSOR_SLACK_SECONDS), 'catch-up'),
      ]);
      if (this.stopped) return;
      await group.change(async (replica) => {
        const record = await RelayRecord.open(replica, this.connection.url);
        const done = tags(() => true);
        const scanned = [...new Set([...record.progress.scanned, ...done])];
        if (scanned.length > record.progress.scanned.length) record.update({ scanned });
        for (const tag of done) this.fetched.add(tag);
        this.advanceCursor(replica, record);
      });
      this.context.changed();
    }
  }

  /** A mailbox that leaves the plan is read from its start if it ever returns, since the cursor moves on. */
  private async followPlan(replica: Replica): Promise<RelayRecord> {
    this.sources = new Map(this.context.plan(replica).sources.map((source) => [source.mailbox.tag, source]));
    for (const tag of this.fetched) if (!this.sources.has(tag)) this.fetched.delete(tag);
    const record = await RelayRecord.open(replica, this.connection.url);
    const scanned = record.progress.scanned.filter((tag) => this.sources.has(tag));
    if (scanned.length < record.progress.scanned.length) record.update({ scanned });
    return record;
  }

  private async fetch(tags: string[], since: number, freshness: Freshness): Promise<void> {
    // A random tag defeats a relay's cache of replies, which would hide what came just before the listening began.
    const query: Query = (filter) =>
      this.connection.query(
        filter.until === undefined
          ? { ...filter, '#y': [...(filter['#y'] ?? []), bytesToHex(this.context.host.random(32))] }
          : filter,
      );
    // One place is left for that tag.
    for (const some of chunks(tags, TAGS_PER_FILTER - 1)) {
      for await (const page of readingAhead(fetchPages(query, some, since))) {
        if (this.stopped) return;
        await this.store(page, freshness);
        // Seals from before this device's first visit are for keys that newer ones open.
        if (since === 0 && freshness === 'catch-up' && some.every((tag) => this.sources.get(tag)?.role === 'seals'))
          break;
      }
    }
  }

  private open(event: NostrEvent): Arrival | undefined {
    const source = this.sources.get(tagOf(event));
    const delivery =
      source && unlessFault(() => readPayload(openEnvelope(source.mailbox, event), this.context.group.id));
    if (!delivery) return undefined;
    this.connection.time.saw(event.created_at);
    const stored = event.kind === STORED_KIND;
    if (stored) this.newest = Math.max(this.newest, event.created_at);
    return {
      ...delivery,
      entries: stored ? delivery.entries : [],
      source,
      eventId: event.id,
      createdAt: event.created_at,
    };
  }

  /** `events` are newest first. */
  private async store(events: NostrEvent[], freshness: Freshness): Promise<void> {
    const parts = intoParts(events);
    const openNext = (): Arrival[] => (parts.shift() ?? []).flatMap((event) => this.open(event) ?? []);
    let next: Promise<Arrival[]> | undefined;
    while ((next || parts.length > 0) && !this.stopped) {
      const arrivals = next ? await next : openNext();
      next = undefined;
      if (arrivals.length === 0) continue;
      if (arrivals.some(({ entries }) => entries.some((entry) => prefaceOf(entry)?.expires)))
        await this.connection.timed;
      // No message that the user sends from now on may get ahead of a removal.
      const urgent = arrivals.some(({ entries }) => entries.some(({ roster }) => roster));
      const take = async (replica: Replica): Promise<void> => {
        if (this.stopped) return;
        this.context.correctClock(replica);
        if (await takeArrivals(replica, this.connection.url, arrivals)) this.events.mended();
        await this.context.heard(replica, arrivals, freshness);
        if (parts.length === 0)
          return this.advanceCursor(replica, await RelayRecord.open(replica, this.connection.url));
        // The next part is opened while the disk is busy with this one. Nobody waits for it if that fails.
        next = sleep(this.context.host.clock, 0).then(openNext);
        next.catch(() => undefined);
      };
      await this.context.group.change(take, { urgent });
    }
  }

  /** The cursor is a relay's stamp, and never ahead of its time, so no wrong clock makes it skip events. */
  private advanceCursor(replica: Replica, record: RelayRecord): void {
    const cursor = Math.min(this.newest, this.connection.time.seconds);
    if (cursor > record.progress.cursor && this.inbox.length === 0 && this.hasRead(replica, 'content'))
      record.update({ cursor });
  }
}
