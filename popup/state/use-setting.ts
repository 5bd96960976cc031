import { useRef, useState } from 'preact/hooks';
import { explain } from '../text/faults.ts';

export interface Setting<T> {
  value: T;
  /** Why the last choice was not saved, as a sentence. */
  problem: string | null;
  choose: (value: T) => void;
}

/** Shows a choice at once, so that its control does not jump back while it is saved. A failure undoes it. */
export function useSetting<T>(stored: T, save: (value: T) => Promise<unknown>): Setting<T> {
  const [pending, setPending] = useState<{ value: T } | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  // Arrow keys choose faster than the worker saves, and the last choice must be the last saved.
  const saving = useRef<Promise<unknown>>(Promise.resolve());

  function choose(value: T): void {
    const choice = { value };
    setPending(choice);
    setProblem(null);
    saving.current = saving.current
      .then(() => save(value))
      .catch((error: unknown) => setProblem(explain(error)))
      .then(() => setPending((latest) => (latest === choice ? null : latest)));
  }

  return { value: pending ? pending.value : stored, problem, choose };
}
