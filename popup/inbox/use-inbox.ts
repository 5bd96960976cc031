import { useEffect, useMemo } from 'preact/hooks';
import type { InboxView } from '../../core/api/inbox.ts';
import { liveApp } from '../state/app.ts';
import { type Live, live } from '../state/live.ts';
import { navigate } from '../state/navigation.ts';
import { groupRoute, type Route } from '../state/route.ts';
import { ask, onChange } from '../worker/connection.ts';

export function useInbox(): Live<InboxView> {
  const inbox = useMemo(() => live(() => ask('inbox', {})), []);
  useEffect(() => {
    void inbox.refresh();
    return onChange(({ group }) => group === null && void inbox.refresh());
  }, []);
  return inbox;
}

export async function openConversation(to: string, go: (route: Route) => void = navigate): Promise<void> {
  const { group } = await ask('writeTo', { to });
  await liveApp.refresh();
  go(groupRoute(group));
}
