import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CheckedEvent } from './filter.ts';
import { isEphemeral } from './kinds.ts';
import { causeOf, type Refusal } from './refusal.ts';
import type { EventStore, Outcome } from './store.ts';

/** The last two fields of an `OK` message. */
export type Verdict = [accepted: true, note: string] | [accepted: false, reason: Refusal];

type Answer = (verdict: Verdict) => void;

const VERDICTS: Record<Outcome | 'failed', Verdict> = {
  stored: [true, ''],
  duplicate: [true, 'duplicate: the relay has this event'],
  superseded: [true, 'duplicate: the relay has a later version of this event'],
  full: [false, 'error: the relay is full, at its storage limit'],
  failed: [false, 'error: the relay could not write the event to disk'],
};

/** Group commit: the events that arrive in one turn, or during one write, share a transaction and its fsync. */
export class Ingest {
  /** Why events are not being stored, until one is stored again. */
  trouble: string | undefined;
  readonly #store: EventStore;
  readonly #announce: (checked: CheckedEvent) => void;
  readonly #log: (line: string) => void;
  readonly #waiting: { checked: CheckedEvent; answer: Answer }[] = [];
  #writing: Promise<void> | undefined;

  constructor(store: EventStore, announce: (checked: CheckedEvent) => void, log: (line: string) => void) {
    this.#store = store;
    this.#announce = announce;
    this.#log = log;
  }

  /** Neither the sender nor a subscriber hears of a stored event before it is durable. */
  submit(checked: CheckedEvent, answer: Answer): void {
    if (isEphemeral(checked.event.kind)) {
      this.#announce(checked);
      answer([true, '']);
      return;
    }
    this.#waiting.push({ checked, answer });
    this.#writing ??= this.#writeAll();
  }

  /** Resolves when every submitted event has its answer. */
  async settled(): Promise<void> {
    await this.#writing;
  }

  async #writeAll(): Promise<void> {
    while (this.#waiting.length > 0) {
      await nextTurn();
      const batch = this.#waiting.splice(0);
      const outcomes = await this.#write(batch.map(({ checked }) => checked));
      for (const [position, { checked, answer }] of batch.entries()) {
        const outcome = outcomes[position] ?? 'failed';
        if (outcome === 'stored') this.#announce(checked);
        answer(VERDICTS[outcome]);
      }
    }
    this.#writing = undefined;
  }

  /** Gives no outcomes if the write fails. */
  async #write(events: CheckedEvent[]): Promise<Outcome[]> {
    try {
      const outcomes = await this.#store.add(events);
      if (outcomes.includes('full')) this.#report('the storage limit is reached');
      else if (outcomes.includes('stored')) this.#report(undefined);
      return outcomes;
    } catch (error) {
      this.#report(causeOf(error));
      return [];
    }
  }

  /** Only a change is logged: the log may be on the disk that is full. */
  #report(trouble: string | undefined): void {
    if (trouble !== this.trouble) this.#log(trouble ? `Cannot store events: ${trouble}` : 'Storing events again');
    this.trouble = trouble;
  }
}
