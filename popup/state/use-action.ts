import { useSignal } from '@preact/signals';
import { explain } from '../text/faults.ts';

export interface Action {
  busy: boolean;
  /** Why the last run failed, as a sentence. */
  problem: string | null;
  /** Does nothing while an earlier run is under way, so a double click acts once. */
  run: (task: () => Promise<unknown>) => void;
  clear: () => void;
}

export function useAction(): Action {
  const busy = useSignal(false);
  const problem = useSignal<string | null>(null);

  function clear(): void {
    problem.value = null;
  }

  async function run(task: () => Promise<unknown>): Promise<void> {
    if (busy.peek()) return;
    busy.value = true;
    clear();
    try {
      await task();
    } catch (error) {
      problem.value = explain(error);
    } finally {
      busy.value = false;
    }
  }

  return { busy: busy.value, problem: problem.value, run, clear };
}
