import type { Id } from '../codec.ts';
import type { Replica } from '../group/replica.ts';
import { STORED_KIND } from '../nostr/event.ts';
import { RelayError } from '../nostr/frames.ts';
import { readBack } from '../nostr/read-back.ts';
import { backoff, DAY, HOUR, SECOND, Timer } from '../scheduling.ts';
import { unlessDamaged } from '../storage/damage.ts';
import type { SyncContext } from '../sync/context.ts';
import { batchBytes } from '../sync/payload.ts';
import type { RelayLink } from '../sync/relay-link.ts';
import type { Relays } from '../sync/relays.ts';
import { errandsOf, type Placing, type Posting, updateErrands } from './errands.ts';
import { chunkCount, LIST_PART } from './format.ts';
import { fileMailbox, MAX_PIECES, PIECE_OVERHEAD, writePiece } from './pieces.ts';
import { findHeld, noteOtherCopy, readPart } from './store.ts';

/** Leaves room for messages, and keeps any one second short enough to be paged. */
const PACE = 60;
const MAX_FAILURES = 10;
const UNBEGUN: Placing = { part: LIST_PART, offset: 0, failures: 0, outcome: null };

export const isTaken = ({ relays }: Posting): boolean =>
  Object.values(relays).some(({ outcome }) => outcome === 'taken');

interface Turn {
  running: boolean;
  failures: number;
  rest: Timer;
}

/** Puts this device's small files on each relay, a part at a time. */
export class Poster {
  private readonly context: SyncContext;
  private readonly relays: Relays;
  private readonly turns = new Map<string, Turn>();
  private stopped = false;

  constructor(context: SyncContext, relays: Relays) {
    this.context = context;
    this.relays = relays;
  }

  stop(): void {
    this.stopped = true;
    for (const { rest } of this.turns.values()) rest.stop();
  }

  async review(replica: Replica): Promise<void> {
    const { links } = this.relays;
    const isOver = (posting: Posting): boolean =>
      replica.seat?.status !== 'member' ||
      (links.length > 0 && links.every(({ connection }) => posting.relays[connection.url]?.outcome)) ||
      (isTaken(posting) && replica.env.clock.now() - posting.since > DAY);
    const all = (await errandsOf(replica)).postings;
    const postings = all.filter((posting) => !isOver(posting));
    if (postings.length < all.length) await updateErrands(replica, () => ({ postings }));
    for (const link of links) {
      const { url } = link.connection;
      const next = postings.find(({ relays }) => !relays[url]?.outcome);
      if (next && link.open) void this.takeTurn(link, next.id, { ...(next.relays[url] ?? UNBEGUN) });
    }
  }

  private async takeTurn(link: RelayLink, id: Id, placing: Placing): Promise<void> {
    const { host, changed, failed } = this.context;
    const { url } = link.connection;
    const turn = this.turns.get(url) ?? { running: false, failures: 0, rest: new Timer(host.clock, changed) };
    this.turns.set(url, turn);
    if (turn.running || turn.rest.pending) return;
    turn.running = true;
    try {
      await this.postPart(link, id, placing).catch((error: unknown) => {
        if (!(error instanceof RelayError)) throw error;
        if (++placing.failures >= MAX_FAILURES || error.trouble === 'forgetful') placing.outcome = 'refused';
      });
      await this.record(url, id, placing);
      turn.failures = placing.failures > 0 ? turn.failures + 1 : 0;
    } catch (error) {
      turn.failures++;
      failed(error);
    }
    turn.running = false;
    if (!this.stopped) turn.rest.start(turn.failures > 0 ? backoff(host.random, turn.failures, SECOND, HOUR) : 0);
  }

  /** Moves `placing` on as it goes. Throws a `RelayError`. */
  private async postPart({ connection, publisher }: RelayLink, id: Id, placing: Placing): Promise<void> {
    const { host, group } = this.context;
    const { held, data, secret } = await group.read(async (replica) => {
      const held = await findHeld(replica, id);
      const data = held && (await readPart(replica, held.slot, placing.part).catch(unlessDamaged));
      return { held, data, secret: replica.state.deviceSecret };
    });
    const room = batchBytes(connection.sizes.tooLarge) - PIECE_OVERHEAD;
    if (!held || !data || held.size > room * MAX_PIECES) {
      placing.outcome = 'refused';
      return;
    }
    const mailbox = fileMailbox(held);
    while (placing.offset < data.length && !this.stopped) {
      const { part, offset } = placing;
      const payload = writePiece({ part, offset, data: data.subarray(offset, offset + room) });
      const event = await publisher.post(mailbox, STORED_KIND, payload, secret);
      if (part === LIST_PART) await readBack(connection, host, event);
      Object.assign(placing, { offset: offset + room, failures: 0 });
      await new Promise<void>((resolve) => host.clock.after(PACE, resolve));
    }
    if (placing.offset < data.length) return;
    Object.assign(placing, { part: placing.part + 1, offset: 0 });
    if (placing.part > chunkCount(held.size)) placing.outcome = 'taken';
  }

  private record(url: string, id: Id, placing: Placing): Promise<void> {
    return this.context.group.change(async (replica) => {
      if (placing.outcome === 'taken') await noteOtherCopy(replica, id);
      await updateErrands(replica, ({ postings }) => ({
        postings: postings.map((one) => (one.id === id ? { ...one, relays: { ...one.relays, [url]: placing } } : one)),
      }));
    });
  }
}
