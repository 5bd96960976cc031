import type { Id } from '../codec.ts';
import { unlessFault } from '../errors.ts';
import type { Replica } from '../group/replica.ts';
import type { Cursor } from '../pages/cursor.ts';
import type { PeerChannel } from '../ports.ts';
import { coalesce, MINUTE, SECOND, Timer } from '../scheduling.ts';
import type { SyncContext } from '../sync/context.ts';
import { describe } from '../sync/have.ts';
import { readPayload } from '../sync/payload.ts';
import { noteReceipt } from '../sync/receipts.ts';
import { takeDeliveries } from '../sync/receive.ts';
import { isMemberDevice } from '../sync/signal.ts';
import { type Stock, stockOfEntries } from '../sync/stock.ts';
import { Exchange, shipmentsOf } from './exchange.ts';
import { FileChannel } from './file-channel.ts';
import { type Frame, FrameCipher, type FrameInput } from './frames.ts';

/** No more frames than this are under way or waiting to be stored, so a slow receiver slows the sender. */
export const WINDOW = 16;
const SETUP_TIME = 20 * SECOND;
const ANSWER_TIME = 30 * SECOND;
const PROBE_TIME = 5 * SECOND;
const COMPARE_INTERVAL = 2 * MINUTE;
const FAREWELL_TIME = 2 * SECOND;

export interface LinkEvents {
  described(sdp: string): void;
  opened(): void;
  typing(channel: string | null): void;
  cursor(cursor: Cursor | null): void;
  /** Not called after `close`. */
  closed(): void;
}

export interface LinkEnds {
  self: Id;
  peer: Id;
  secret: Id;
  /** Null on the side that offers. */
  offer: string | null;
  /** Made for a file, between two devices that are no neighbours. */
  guest: boolean;
}

/** One direct link to one device of one group. */
export class Link {
  readonly ends: LinkEnds;
  readonly files: FileChannel;
  state: 'connecting' | 'open' | 'closed' = 'connecting';
  private readonly context: SyncContext;
  private readonly events: LinkEvents;
  private readonly channel: PeerChannel;
  private readonly cipher: FrameCipher;
  private readonly exchange = new Exchange();
  private readonly deadline: Timer;
  private readonly compare: Timer;
  private readonly pump: () => void;
  private readonly drain: () => void;
  private outbox: { frame: FrameInput; stock?: Stock }[] = [];
  private readonly underWay: (Stock | undefined)[] = [];
  private inbox: Frame[] = [];
  private counts = { received: 0, stored: 0, confirmed: 0 };
  private mustDescribe = true;
  private answered = false;
  private parting = false;

  constructor(context: SyncContext, ends: LinkEnds, events: LinkEvents) {
    const { clock, network, random } = context.host;
    this.context = context;
    this.ends = ends;
    this.events = events;
    this.cipher = new FrameCipher(ends.secret, ends.self, ends.peer, random);
    const failed = (error: unknown): void => {
      context.failed(error);
      this.fail();
    };
    this.pump = coalesce(() => context.group.read((replica) => this.send(replica)), failed);
    this.drain = coalesce(() => this.store(), failed);
    this.deadline = new Timer(clock, () => this.fail());
    this.deadline.start(SETUP_TIME);
    // Comparing again also finds a link that has died without a word.
    this.compare = new Timer(clock, () => {
      this.mustDescribe = true;
      this.poke();
    });
    this.files = new FileChannel(clock, {
      send: (frame) => {
        if (this.state === 'open' && !this.parting) this.channel.send(this.cipher.write(frame));
      },
      serve: (file, part) => context.transfers.serve(ends.peer, file, part),
      broken: () => this.fail(),
    });
    this.channel = network.link(context.preferences().iceServers, ends.offer, {
      described: (sdp) => events.described(sdp),
      opened: () => this.open(),
      received: (data) => this.receive(data),
      closed: () => this.fail(),
    });
  }

  accept(answer: string): void {
    if (this.ends.offer === null && !this.answered && this.state === 'connecting') this.channel.accept(answer);
    this.answered = true;
  }

  poke(): void {
    if (this.state === 'open') this.pump();
  }

  /** Only the latest word of each type waits its turn. */
  tell(word: Extract<FrameInput, { type: 'typing' | 'cursor' }>): void {
    if (this.state !== 'open') return;
    this.outbox = [{ frame: word }, ...this.outbox.filter(({ frame }) => frame.type !== word.type)];
    this.pump();
  }

  /** Closes the link unless the peer answers soon. */
  probe(): void {
    if (this.state !== 'open' || this.parting) return;
    this.mustDescribe = true;
    this.deadline.restart(PROBE_TIME);
    this.pump();
  }

  close(): void {
    if (this.state === 'closed') return;
    this.state = 'closed';
    this.deadline.stop();
    this.compare.stop();
    this.files.close();
    this.channel.close();
  }

  private fail(): void {
    if (this.state === 'closed') return;
    this.close();
    this.events.closed();
  }

  private open(): void {
    if (this.state !== 'connecting') return;
    this.state = 'open';
    this.deadline.stop();
    this.events.opened();
    this.pump();
  }

  /** The roster is looked at before every frame, so nothing goes to a device that it has since put out. */
  private async send(replica: Replica): Promise<void> {
    if (this.state !== 'open' || this.parting) return;
    if (!isMemberDevice(replica, this.ends.peer)) return this.part(replica);
    if (replica.seat?.status !== 'member' && replica.seat?.status !== 'left') return this.fail();
    if (this.mustDescribe) {
      this.mustDescribe = false;
      this.compare.restart(COMPARE_INTERVAL);
      const parts = await describe(replica, false);
      this.outbox.push(
        ...parts.map((have, index) => ({ frame: { type: 'have' as const, have, last: index === parts.length - 1 } })),
      );
    }
    while (this.state === 'open' && this.underWay.length < WINDOW) {
      if (this.outbox.length === 0) {
        const shipments = await this.exchange.next(replica);
        this.outbox = shipments.map(({ payload, stock }) => ({ frame: { type: 'entries', payload }, stock }));
      }
      const next = this.outbox.shift();
      if (!next || this.state !== 'open') return;
      this.underWay.push(next.stock);
      this.deadline.start(ANSWER_TIME);
      this.channel.send(this.cipher.write(next.frame));
    }
  }

  /** Tells a removed peer of that, and of nothing else, in case no relay can. */
  private part(replica: Replica): void {
    this.parting = true;
    const removals = replica.seatOf(this.ends.peer)?.removals.slice(0, 1) ?? [];
    for (const { payload } of shipmentsOf(removals.map(({ entry }) => [entry]))) {
      this.channel.send(this.cipher.write({ type: 'entries', payload }));
    }
    this.deadline.restart(FAREWELL_TIME);
  }

  private receive(data: Uint8Array): void {
    this.open();
    if (this.state !== 'open' || this.parting) return;
    const frame = unlessFault(() => this.cipher.open(data));
    if (frame?.type === 'file-ask' || frame?.type === 'file-piece' || frame?.type === 'file-lack') {
      this.files.take(frame);
      return;
    }
    // One more than the window, for a farewell.
    const flooding = frame?.type !== 'stored' && ++this.counts.received - this.counts.stored > WINDOW + 1;
    if (!frame || flooding || this.inbox.push(frame) > 4 * WINDOW) this.fail();
    else this.drain();
  }

  private async store(): Promise<void> {
    const frames = this.inbox.splice(0);
    if (frames.length === 0) return;
    // Entries may hold a removal, which no message that the user sends from now on may get ahead of.
    const urgent = frames.some(({ type }) => type === 'entries');
    await this.context.group.change((replica) => this.take(replica, frames), { urgent });
    const stored = frames.filter(({ type }) => type !== 'stored').length;
    if (this.state !== 'open') return;
    this.counts.stored += stored;
    if (stored > 0) this.channel.send(this.cipher.write({ type: 'stored', frames: this.counts.stored }));
    this.pump();
  }

  private async take(replica: Replica, frames: readonly Frame[]): Promise<void> {
    const deliveries = frames.flatMap((frame) =>
      frame.type === 'entries' ? (unlessFault(() => readPayload(frame.payload, replica.group)) ?? []) : [],
    );
    await takeDeliveries(replica, deliveries);
    const entries = deliveries.flatMap((delivery) => delivery.entries);
    this.exchange.note(stockOfEntries(entries.filter(({ device }) => replica.logs.info(device))));
    for (const frame of frames) {
      if (frame.type === 'have') await this.exchange.takeHave(replica, frame.have, frame.last);
      if (frame.type === 'typing') this.events.typing(frame.channel);
      if (frame.type === 'cursor') this.events.cursor(frame.cursor);
      if (frame.type === 'stored') await this.confirm(replica, frame.frames);
    }
  }

  private async confirm(replica: Replica, frames: number): Promise<void> {
    const confirmed = this.underWay.splice(0, Math.max(0, frames - this.counts.confirmed));
    if (confirmed.length === 0 || this.state !== 'open' || this.parting) return;
    this.counts.confirmed += confirmed.length;
    if (this.underWay.length > 0) this.deadline.restart(ANSWER_TIME);
    else this.deadline.stop();
    for (const stock of confirmed) if (stock) await noteReceipt(replica, this.ends.peer, stock);
  }
}
