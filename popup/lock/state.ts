import { computed, type ReadonlySignal } from '@preact/signals';
import type { LockView } from '../../core/api/lock.ts';
import { Fault } from '../../core/errors.ts';
import { liveApp } from '../state/app.ts';
import { type Live, live } from '../state/live.ts';
import { redirect } from '../state/navigation.ts';
import { forgetAll } from '../state/remembered.ts';
import { HOME } from '../state/route.ts';
import { ask, onChange } from '../worker/connection.ts';
import { reloadWithoutAsking } from './leaving.ts';
import { keepFieldsOffDisk } from './off-disk.ts';

const ACTIVITY = ['pointerdown', 'keydown', 'input', 'wheel'] as const;
/** Short beside the shortest auto-lock, which may come this much early. */
const ACTIVITY_GAP_MS = 5000;

export const liveLock: Live<LockView> = live(() => ask('lockStatus', {}));

export const isLocked: ReadonlySignal<boolean> = computed(() => {
  const error = liveApp.error.value;
  return error instanceof Fault && error.code === 'locked';
});

let notedAt = Number.NEGATIVE_INFINITY;

/** Puts off the auto-lock. A long task that the user waits for may call it too. */
export function noteActivity(): void {
  if (liveLock.value.peek()?.state !== 'unlocked' || performance.now() - notedAt < ACTIVITY_GAP_MS) return;
  notedAt = performance.now();
  // The next click or key tries again.
  ask('noteActivity', {}).catch(() => {});
}

/** Every screen keeps some of what it has shown in memory. Only a new page is sure to hold none of it. */
function startOver(): void {
  forgetAll();
  reloadWithoutAsking();
}

export function followLock(): void {
  isLocked.subscribe((locked) => {
    if (locked && liveApp.value.peek()) startOver();
  });
  let hadIdentity = false;
  liveApp.value.subscribe((app) => {
    const erased = hadIdentity && !app?.me;
    hadIdentity = Boolean(app?.me);
    if (!erased) return;
    redirect(HOME);
    startOver();
  });
  onChange(({ group }) => group === null && void liveLock.refresh());
  // Opening the app is using it.
  void liveLock.refresh().then(() => document.hasFocus() && noteActivity());
  for (const type of ACTIVITY) addEventListener(type, noteActivity, { capture: true, passive: true });
  keepFieldsOffDisk();
}
