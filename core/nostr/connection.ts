import type { Host } from '../ports.ts';
import { backoff, MINUTE, Queue, SECOND, Timer } from '../scheduling.ts';
import { eventPublicKey, type NostrEvent, signEvent, type UnsignedEvent } from './event.ts';
import { type Filter, RelayError, wantsAuth } from './frames.ts';
import { LiveTags } from './live-tags.ts';
import { RelayClock, timeComplaint } from './relay-clock.ts';
import { Wire } from './wire.ts';

const AUTH_KIND = 22242;
const HEARTBEAT = MINUTE;
/** With the live subscriptions, this stays under the ten that the strictest relays allow. */
const QUERY_LANES = 3;
const MAX_STAMP_TRIES = 24;
/** How long a first connection waits to be told the time. */
const TIME_WAIT = 2 * SECOND;
const NO_EVENT = '0'.repeat(64);

export type ConnectionState = 'connecting' | 'open' | 'down';

/** An event that is stamped and signed only as it goes out. */
export interface Outgoing {
  secret: Uint8Array;
  build(createdAt: number): UnsignedEvent;
}

/** The one connection to a relay, shared by all groups. It comes back by itself, ever more slowly. */
export class Connection {
  readonly url: string;
  readonly time: RelayClock;
  readonly live: LiveTags;
  state: ConnectionState = 'connecting';
  /** Each is called when the state changes. */
  readonly users = new Set<() => void>();
  private readonly host: Host;
  private readonly lanes = Array.from({ length: QUERY_LANES }, () => new Queue());
  private readonly retry: Timer;
  private readonly heartbeat: Timer;
  private wire: Wire | undefined;
  private readerSecret: Uint8Array | undefined;
  private timeAsked: Promise<void> | undefined;
  private failures = 0;
  private queries = 0;
  private closed = false;

  constructor(host: Host, url: string) {
    this.host = host;
    this.url = url;
    this.time = new RelayClock(host.clock);
    this.live = new LiveTags((filter, take) =>
      this.reading((wire) =>
        wire.subscribe('live', filter, (event) => {
          this.time.saw(event.created_at);
          take(event);
        }),
      ),
    );
    this.retry = new Timer(host.clock, () => this.connect());
    this.heartbeat = new Timer(host.clock, () => void this.beat());
    this.connect();
  }

  /** Tries again at once, if the relay is down. */
  wake(): void {
    if (this.retry.pending) this.retry.restart(0);
  }

  close(): void {
    this.closed = true;
    this.retry.stop();
    this.wire?.close();
  }

  /** Resolves once the relay has told its time, or had its chance to. */
  get timed(): Promise<void> {
    return this.timeAsked ?? Promise.resolve();
  }

  /** One reply, which may be cut short anywhere. Throws a `RelayError`. */
  query(filter: Filter): Promise<NostrEvent[]> {
    return (this.lanes[this.queries++ % QUERY_LANES] as Queue).run(() =>
      this.reading(async (wire) => {
        const events: NostrEvent[] = [];
        const unsubscribe = await wire.subscribe('query', filter, (event) => {
          if (events.length < filter.limit * 2) events.push(event);
        });
        unsubscribe();
        return events;
      }),
    );
  }

  /** Resolves with the event once the relay has said OK. Throws a `RelayError`. */
  async publish({ secret, build }: Outgoing): Promise<NostrEvent> {
    return this.authenticating(secret, (wire) => this.sendStamped(wire, 'EVENT', secret, build));
  }

  private async sendStamped(
    wire: Wire,
    verb: 'EVENT' | 'AUTH',
    secret: Uint8Array,
    build: Outgoing['build'],
  ): Promise<NostrEvent> {
    for (let tries = 1; ; tries++) {
      const stamp = verb === 'AUTH' ? this.time.plainStamp() : this.time.stamp();
      const event = signEvent(build(stamp.seconds), secret, this.host.random(32));
      try {
        await wire.send(verb, event);
        this.time.accepted(stamp);
        return event;
      } catch (error) {
        const complaint = error instanceof RelayError && timeComplaint(error.detail);
        if (!complaint || tries === MAX_STAMP_TRIES) throw error;
        this.time.refused(stamp, complaint);
      }
    }
  }

  /** Reading needs no particular key, so it uses one that says nothing about the reader. */
  private reading<T>(request: (wire: Wire) => Promise<T>): Promise<T> {
    this.readerSecret ??= this.host.random(32);
    return this.authenticating(this.readerSecret, request);
  }

  /** NIP-42, and only when a request is refused without it. */
  private async authenticating<T>(secret: Uint8Array, request: (wire: Wire) => Promise<T>): Promise<T> {
    const { wire } = this;
    if (!wire || this.state !== 'open') throw new RelayError('down');
    try {
      return await request(wire);
    } catch (error) {
      const { challenge } = wire;
      if (!wantsAuth(error) || challenge === undefined) throw error;
      const pubkey = eventPublicKey(secret);
      const tags = [
        ['relay', this.url],
        ['challenge', challenge],
      ];
      await this.sendStamped(wire, 'AUTH', secret, (created_at) => ({
        pubkey,
        created_at,
        kind: AUTH_KIND,
        tags,
        content: '',
      }));
      return request(wire);
    }
  }

  private connect(): void {
    this.wire = new Wire(this.host, this.url, {
      opened: () => {
        this.askTime();
        this.heartbeat.restart(HEARTBEAT);
        this.become('open');
      },
      closed: () => {
        this.wire = undefined;
        this.heartbeat.stop();
        this.live.dropped();
        if (!this.closed) this.retry.start(backoff(this.host.random, this.failures++, SECOND, MINUTE));
        this.become('down');
      },
    });
  }

  private askTime(): void {
    const { network, clock } = this.host;
    this.timeAsked = new Promise((resolve) => {
      const cancel = clock.after(TIME_WAIT, resolve);
      void network.relayTime(this.url).then((time) => {
        if (time !== undefined) this.time.tell(time);
        cancel();
        resolve();
      }, this.host.report);
    });
  }

  /** A dead socket can look open for ever. An unanswered query closes it. */
  private async beat(): Promise<void> {
    await this.query({ ids: [NO_EVENT], limit: 1 }).catch(() => undefined);
    if (this.state !== 'open') return;
    this.failures = 0;
    this.heartbeat.restart(HEARTBEAT);
  }

  private become(state: ConnectionState): void {
    if (state === this.state) return;
    this.state = state;
    for (const user of [...this.users]) user();
  }
}
