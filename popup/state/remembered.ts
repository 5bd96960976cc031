import { useState } from 'preact/hooks';
import browser from 'webextension-polyfill';
import { UNLOCKED_SLOT } from '../../core/api/lock.ts';

/**
 * What outlives a closed popup. Some of it is secret, so it is in `storage.session`, which never reaches the disk
 * and which content scripts cannot read.
 */
interface Slots {
  /** The route that the popup opens on. */
  form: string;
  yourName: string;
  groupName: string;
  groupToken: string;
  code: string;
  [group: `profile/${string}`]: { name?: string; description?: string };
}

type Slot = keyof Slots;

/** A copy, so that a form has its text as it is first drawn. */
const copy: Record<string, unknown> = {};

/** Without the storage a form still works: it only forgets. */
function ignore(): void {}

/** The worker's key is in the same storage, and no view keeps it. */
function note(slot: string, value: unknown): void {
  if (slot !== UNLOCKED_SLOT) copy[slot] = value;
}

export async function loadRemembered(): Promise<void> {
  browser.storage.session.onChanged.addListener((changes) => {
    for (const [slot, { newValue }] of Object.entries(changes)) note(slot, newValue);
  });
  for (const [slot, value] of Object.entries((await browser.storage.session.get().catch(ignore)) ?? {}))
    note(slot, value);
}

export function recall<S extends Slot>(slot: S): Slots[S] | undefined {
  return copy[slot] as Slots[S] | undefined;
}

export function remember<S extends Slot>(slot: S, value: Slots[S]): void {
  copy[slot] = value;
  browser.storage.session.set({ [slot]: value }).catch(ignore);
}

export function forget(...slots: Slot[]): void {
  for (const slot of slots) delete copy[slot];
  browser.storage.session.remove(slots).catch(ignore);
}

export function forgetAll(): void {
  forget(...(Object.keys(copy) as Slot[]));
}

export function useRemembered<S extends Slot>(slot: S, fallback: Slots[S]): [Slots[S], (value: Slots[S]) => void] {
  const [value, setValue] = useState(() => recall(slot) ?? fallback);
  function change(next: Slots[S]): void {
    remember(slot, next);
    setValue(next);
  }
  return [value, change];
}
