import type { Change } from '../core/api/views.ts';
import type { Clock } from '../core/ports.ts';

const QUIET_MS = 100;

/**
 * Passes a change on at once, then gathers those that follow it closely, one for each group. A lone
 * message thus shows with no delay, and a long history does not make the views redraw for each entry.
 */
export function coalesce(clock: Clock, deliver: (changes: Change[]) => void): (change: Change) => void {
  const gathered = new Map<Change['group'], Change>();
  let gathering = false;

  const flush = (): void => {
    gathering = gathered.size > 0;
    if (!gathering) return;
    const changes = [...gathered.values()];
    gathered.clear();
    clock.after(QUIET_MS, flush);
    deliver(changes);
  };

  return (change) => {
    gathered.set(change.group, change);
    if (!gathering) flush();
  };
}
