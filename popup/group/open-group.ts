import { useLayoutEffect, useState } from 'preact/hooks';
import type { GroupView } from '../../core/api/views.ts';
import { History } from '../conversation/history.ts';
import { type Live, live } from '../state/live.ts';
import { ask, onChange } from '../worker/connection.ts';

export interface ViewProps {
  group: GroupView;
  history: History;
  /** Resolves once `group` shows everything that was done before the call. */
  refresh: () => Promise<void>;
}

interface OpenGroup {
  liveGroup: Live<GroupView>;
  history: History;
}

/** Keeps a group and its messages in step with the worker, fetching both at once. */
export function useOpenGroup(id: string): OpenGroup {
  const [open] = useState<OpenGroup>(() => ({
    liveGroup: live(() => ask('group', { group: id })),
    history: new History((range) => ask('messages', { group: id, ...range })),
  }));
  useLayoutEffect(() => {
    function refresh(): void {
      void open.liveGroup.refresh();
      void open.history.refresh();
    }
    refresh();
    return onChange(({ group }) => {
      if (group === null || group === id) refresh();
    });
  }, []);
  return open;
}
