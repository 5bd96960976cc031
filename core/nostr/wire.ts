import type { Clock, Host, Socket } from '../ports.ts';
import { SECOND, Timer } from '../scheduling.ts';
import type { NostrEvent } from './event.ts';
import { type Filter, type Frame, RelayError, readFrame, refusal } from './frames.ts';

const ANSWER_TIME = 15 * SECOND;

export interface WireEvents {
  opened(): void;
  closed(): void;
}

interface Pending {
  resolve(): void;
  reject(error: RelayError): void;
  timer: Timer;
  /** A refusal that came as a NOTICE, which names no request. */
  notice?: string;
}

/** One WebSocket to a relay: NIP-01's requests as promises, each with a time-out. */
export class Wire {
  /** The relay's NIP-42 challenge. */
  challenge: string | undefined;
  private readonly clock: Clock;
  private readonly socket: Socket;
  private readonly events: WireEvents;
  private readonly opening: Timer;
  /** By subscription id or event id. */
  private readonly pending = new Map<string, Pending>();
  private readonly subscriptions = new Map<string, (event: NostrEvent) => void>();
  private serial = 0;
  private ended = false;

  constructor({ clock, network }: Host, url: string, events: WireEvents) {
    this.clock = clock;
    this.events = events;
    this.opening = new Timer(clock, () => this.close());
    this.opening.start(ANSWER_TIME);
    this.socket = network.connect(url, {
      opened: () => {
        this.opening.stop();
        events.opened();
      },
      received: (text) => {
        const frame = readFrame(text);
        if (frame && !this.ended) this.handle(frame);
      },
      closed: () => this.close(),
    });
  }

  /** Resolves, once the stored events have been passed to `take`, with the function that unsubscribes. */
  async subscribe(purpose: 'live' | 'query', filter: Filter, take: (event: NostrEvent) => void): Promise<() => void> {
    const id = `${purpose}${++this.serial}`;
    const unsubscribe = (): void => {
      if (this.subscriptions.delete(id) && !this.ended) this.socket.send(JSON.stringify(['CLOSE', id]));
    };
    let stored = 0;
    this.subscriptions.set(id, (event) => {
      // A slow reply is not a dead one, but an endless one is.
      if (this.pending.has(id) && ++stored <= filter.limit) this.pending.get(id)?.timer.restart(ANSWER_TIME);
      take(event);
    });
    try {
      await this.request(id, ['REQ', id, filter]);
      return unsubscribe;
    } catch (error) {
      unsubscribe();
      throw error;
    }
  }

  send(verb: 'EVENT' | 'AUTH', event: NostrEvent): Promise<void> {
    return this.request(event.id, [verb, event]);
  }

  close(): void {
    if (this.ended) return;
    this.ended = true;
    this.opening.stop();
    this.socket.close();
    for (const id of this.pending.keys()) this.settle(id, new RelayError('down'));
    this.events.closed();
  }

  private request(id: string, message: unknown[]): Promise<void> {
    if (this.ended) return Promise.reject(new RelayError('down'));
    return new Promise((resolve, reject) => {
      const timer = new Timer(this.clock, () => {
        if (pending.notice === undefined) this.close();
        else this.settle(id, refusal(pending.notice));
      });
      const pending: Pending = { resolve, reject, timer };
      if (this.pending.has(id)) this.settle(id, new RelayError('busy'));
      this.pending.set(id, pending);
      timer.start(ANSWER_TIME);
      this.socket.send(JSON.stringify(message));
    });
  }

  private settle(id: string, error?: RelayError): void {
    const pending = this.pending.get(id);
    if (!pending) return;
    this.pending.delete(id);
    pending.timer.stop();
    if (error) pending.reject(error);
    else pending.resolve();
  }

  private handle(frame: Frame): void {
    switch (frame[0]) {
      case 'EVENT':
        this.subscriptions.get(frame[1])?.(frame[2]);
        break;
      case 'EOSE':
        if (this.subscriptions.has(frame[1])) this.settle(frame[1]);
        break;
      case 'CLOSED':
        if (!this.subscriptions.delete(frame[1])) break;
        if (this.pending.has(frame[1])) this.settle(frame[1], refusal(frame[2]));
        // The end of a live subscription leaves a gap, which a new connection's catch-up fills.
        else if (frame[1].startsWith('live')) this.close();
        break;
      case 'OK':
        this.settle(frame[1], frame[2] || frame[3].startsWith('duplicate:') ? undefined : refusal(frame[3]));
        break;
      case 'NOTICE':
        for (const pending of this.pending.values()) pending.notice = frame[1];
        break;
      case 'AUTH':
        this.challenge = frame[1];
    }
  }
}
