import type { Basics } from '../client/services.ts';
import { Courier, type Round, type Sender } from './courier.ts';
import { Listener, type Reader } from './listener.ts';
import { type Publications, RecordKeeper } from './record-keeper.ts';

/** Starts what is wanted and not running, and stops what is running and not wanted. */
function follow<Task extends { stop(): void }>(running: Map<string, Task>, wanted: Map<string, () => Task>): void {
  for (const [key, start] of wanted) if (!running.has(key)) running.set(key, start());
  for (const [key, task] of running) if (!wanted.has(key) && running.delete(key)) task.stop();
}

/** All of the inbox that touches relays, for one generation of keys. */
export class PostOffice {
  private readonly basics: Basics;
  private readonly reader: Reader & Publications;
  private readonly sender: Sender;
  private readonly keepers = new Map<string, RecordKeeper>();
  private readonly listeners = new Map<string, Listener>();
  private readonly couriers = new Map<string, Courier>();

  constructor(basics: Basics, reader: Reader & Publications, sender: Sender) {
    this.basics = basics;
    this.reader = reader;
    this.sender = sender;
  }

  /** Whether some relay has the person's record. */
  get published(): boolean {
    return [...this.keepers.values()].some(({ found }) => found);
  }

  get relays(): string[] {
    return [...this.listeners.keys()];
  }

  get connected(): boolean {
    return [...this.listeners.values()].some(({ connection }) => connection.state === 'open');
  }

  publishOn(urls: readonly string[]): void {
    follow(this.keepers, new Map(urls.map((url) => [url, () => new RecordKeeper(this.basics, url, this.reader)])));
  }

  ensurePublished(): void {
    for (const keeper of this.keepers.values()) keeper.ensure();
  }

  listenOn(urls: readonly string[]): void {
    const { host, pool } = this.basics;
    follow(this.listeners, new Map(urls.map((url) => [url, () => new Listener(host, pool, url, this.reader)])));
  }

  deliver(rounds: readonly Round[]): void {
    const keyOf = ({ invite, author, relays }: Round): string => [invite, author, ...relays].join(' ');
    const start = (round: Round): Courier => new Courier(this.basics, round, this.sender);
    follow(this.couriers, new Map(rounds.map((round) => [keyOf(round), () => start(round)])));
  }

  readAgain(): void {
    for (const listener of this.listeners.values()) listener.readAgain();
  }

  stop(): void {
    this.publishOn([]);
    this.listenOn([]);
    this.deliver([]);
  }
}
