import { type CheckedEvent, type Filter, matches } from './filter.ts';

export interface Listener {
  readonly filters: Filter[];
  hear(checked: CheckedEvent): void;
}

/** Where a filter with no tag condition is listed. No tag has this key. */
const ANY_TAG = '';

function keysOf({ filters }: Listener): string[] {
  return filters.flatMap(({ tags }) => [...(tags[0] ?? [ANY_TAG])]);
}

/** Every open subscription, listed by tag, so that an event costs as much as its mailbox has listeners. */
export class Audience {
  readonly #byTag = new Map<string, Set<Listener>>();

  add(listener: Listener): void {
    for (const key of keysOf(listener)) this.#byTag.set(key, (this.#byTag.get(key) ?? new Set()).add(listener));
  }

  remove(listener: Listener): void {
    for (const key of keysOf(listener)) {
      const listeners = this.#byTag.get(key);
      listeners?.delete(listener);
      if (listeners?.size === 0) this.#byTag.delete(key);
    }
  }

  announce(checked: CheckedEvent): void {
    const candidates = new Set([ANY_TAG, ...checked.tagKeys].flatMap((key) => [...(this.#byTag.get(key) ?? [])]));
    for (const listener of candidates) {
      if (listener.filters.some((filter) => matches(filter, checked))) listener.hear(checked);
    }
  }
}
