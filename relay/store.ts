import type { CheckedEvent, Filter } from './filter.ts';

/** `superseded`: its slot holds a later event. `full`: the storage limit is reached. */
export type Outcome = 'stored' | 'duplicate' | 'superseded' | 'full';

export interface EventRef {
  id: string;
  created_at: number;
}

/**
 * Where events are kept. Finding is apart from reading, so that a long reply holds ids and
 * no cursor or transaction while it waits for its reader.
 */
export interface EventStore {
  /** Gives an outcome for each event, once all are durable. Rejects if the write fails. */
  add(events: CheckedEvent[]): Promise<Outcome[]>;
  /** The first `filter.limit` matches in the order of `newestFirst`. */
  find(filter: Filter): Promise<EventRef[]>;
  /** The JSON of each event in the order given, leaving out any that has gone. */
  read(ids: string[]): Promise<string[]>;
  close(): Promise<void>;
}

/** NIP-01's order for replaceable events, which serves for replies too: the lowest id wins a tie. */
export function newestFirst(a: EventRef, b: EventRef): number {
  return b.created_at - a.created_at || Number(a.id > b.id) - Number(a.id < b.id);
}
