import { batch, type ReadonlySignal, signal } from '@preact/signals';
import { coalesce } from './coalesce.ts';

/** A copy of something that the worker holds. After a failed refresh, the last good value stays. */
export interface Live<T> {
  value: ReadonlySignal<T | null>;
  error: ReadonlySignal<unknown>;
  refresh: () => Promise<void>;
}

export function live<T>(fetch: () => Promise<T>): Live<T> {
  const value = signal<T | null>(null);
  const error = signal<unknown>(null);
  const refresh = coalesce(async () => {
    try {
      const fresh = await fetch();
      batch(() => {
        value.value = fresh;
        error.value = null;
      });
    } catch (failure) {
      error.value = failure;
    }
  });
  return { value, error, refresh };
}
