import type { Replica } from '../group/replica.ts';
import type { Timing } from '../invite/status.ts';
import { EPHEMERAL_KIND, STORED_KIND } from '../nostr/event.ts';
import { RelayError } from '../nostr/frames.ts';
import type { RelayPool } from '../nostr/pool.ts';
import { includes } from '../ranges.ts';
import type { Node } from '../roster/graph.ts';
import { HOUR } from '../scheduling.ts';
import { Allowance, type Purpose } from './allowance.ts';
import type { SyncContext } from './context.ts';
import type { Lack } from './have.ts';
import type { Mailbox } from './mailbox.ts';
import { type Item, toBatches } from './payload.ts';
import type { Phase } from './reader.ts';
import { RelayLink } from './relay-link.ts';
import { RelayRecord } from './relay-record.ts';

/** With no relay's word for the time, this clock or the inviter's may be a day wrong. */
const UNTOLD_DOUBT = 25 * HOUR;

/** Between two relays that disagree, the local clock has the casting vote. */
function middleOf(offsets: readonly number[]): number {
  const votes = offsets.length % 2 === 0 ? [...offsets, 0] : [...offsets];
  return votes.sort((a, b) => a - b)[votes.length >> 1] as number;
}

/** All the relays of one group. */
export class Relays {
  readonly allowance: Allowance;
  /** False until the group has first been looked at. */
  chosen = false;
  private readonly context: SyncContext;
  private readonly pool: RelayPool;
  private readonly byUrl = new Map<string, RelayLink>();

  constructor(context: SyncContext, pool: RelayPool) {
    this.context = context;
    this.pool = pool;
    this.allowance = new Allowance(context.host.clock);
  }

  get links(): RelayLink[] {
    return [...this.byUrl.values()];
  }

  /** The local time, corrected by the middle one of the relays that have told theirs. */
  get timing(): Timing {
    const offsets = this.links.flatMap(({ connection }) => connection.time.told ?? []);
    return { now: this.context.host.clock.now() + middleOf(offsets), doubt: offsets.length > 0 ? 0 : UNTOLD_DOUBT };
  }

  /** As in `timing`, but where no relay has told its time, a time that they accept will do. */
  get clockOffset(): number | undefined {
    const clocks = this.links.map(({ connection }) => connection.time);
    const told = clocks.flatMap((clock) => clock.told ?? []);
    const offsets = told.length > 0 ? told : clocks.flatMap((clock) => clock.acceptedOffset ?? []);
    return offsets.length > 0 ? middleOf(offsets) : undefined;
  }

  hasRead(replica: Replica, phase: Phase): boolean {
    return this.links.some((link) => link.hasRead(replica, phase));
  }

  use(urls: readonly string[]): void {
    this.chosen = true;
    for (const [url, link] of this.byUrl) {
      if (urls.includes(url)) continue;
      this.byUrl.delete(url);
      link.stop();
    }
    for (const url of urls) if (!this.byUrl.has(url)) this.byUrl.set(url, new RelayLink(this.context, this.pool, url));
  }

  poke(): void {
    for (const link of this.links) link.poke();
  }

  /** Sends to every relay that is up, once, if the allowance has room. Whoever needs an answer asks again. */
  broadcast(replica: Replica, mailbox: Mailbox, purpose: Purpose, items: Item[]): boolean {
    const open = this.links.filter((link) => link.open);
    const kind = purpose === 'need' ? STORED_KIND : EPHEMERAL_KIND;
    return toBatches(items, (item) => item).every(({ payload }) => {
      if (open.length === 0 || !this.allowance.spend(purpose)) return false;
      for (const { publisher } of open) {
        publisher.post(mailbox, kind, payload, replica.state.deviceSecret).catch((error) => {
          if (!(error instanceof RelayError)) this.context.failed(error);
        });
      }
      return true;
    });
  }

  /** A member lacks these, whatever the relays claim to hold. Changes the replica. */
  async supply(replica: Replica, { logs, nodes }: Lack): Promise<void> {
    if (logs.size === 0 && nodes.length === 0) return;
    const lacks = ({ entry }: Node): boolean => includes(logs.get(entry.device) ?? [], entry.seq);
    const roster = [...nodes, ...replica.graph.nodes.filter(lacks)].map(({ entry }) => entry);
    for (const url of this.byUrl.keys()) (await RelayRecord.open(replica, url)).doubt(logs, roster);
  }
}
