import { type Signal, signal } from '@preact/signals';

/** The user has gone to another window. A page behind it need not count as hidden, and yet nobody reads it. */
export const isAway: Signal<boolean> = signal(false);

for (const type of ['blur', 'focus', 'pointerdown', 'keydown', 'wheel']) {
  addEventListener(
    type,
    () => {
      isAway.value = type === 'blur';
    },
    { passive: true },
  );
}
