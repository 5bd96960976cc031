import { effect } from '@preact/signals';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { GroupView } from '../../core/api/views.ts';
import { MAIN_CHANNEL } from '../../core/log/preface.ts';
import { History } from '../conversation/history.ts';
import { afterMessages } from '../state/after-messages.ts';
import { liveApp } from '../state/app.ts';
import { type Live, live } from '../state/live.ts';
import { shownChannel } from '../state/navigation.ts';
import { ask, askAhead, askForMessages } from '../worker/connection.ts';
import { useViewEvent } from './events.ts';

export interface ViewProps {
  group: GroupView;
  /** The open channel, and its messages, which are fetched only for the chat. */
  channel: string;
  history: History;
  /** The end of the route, after the view's name. */
  part: string | undefined;
  /** Resolves once `group` shows everything that was done before the call. */
  refresh: () => Promise<void>;
}

interface OpenGroup {
  liveGroup: Live<GroupView>;
  channel: string;
  history: History;
}

const lastOpened = new Map<string, string>();

function channelToOpen(id: string, asked: string | undefined): string {
  const stored = liveApp.value.peek()?.groups.find((group) => group.id === id)?.lastChannel;
  const channel = asked ?? lastOpened.get(id) ?? stored ?? MAIN_CHANNEL;
  lastOpened.set(id, channel);
  return channel;
}

/** Keeps a group and one channel's messages in step with the worker, fetching both at once. */
export function useOpenGroup(
  id: string,
  askedChannel: string | undefined,
  showsChat: (group: GroupView | null) => boolean,
): OpenGroup {
  const channel = channelToOpen(id, askedChannel);
  const [liveGroup] = useState(() => live(() => ask('group', { group: id })));
  const chat = showsChat(liveGroup.value.value);
  // Nothing is fetched for another view, so the chat starts anew when it comes back: its old rows may be stale.
  const history = useMemo(
    () => new History((range) => askForMessages({ group: id, channel, ...range })),
    [channel, chat],
  );
  useLayoutEffect(() => {
    shownChannel.value = channel;
  }, [channel]);
  useLayoutEffect(() => void liveGroup.refresh(), []);
  useLayoutEffect(() => void (chat && history.refresh()), [history]);
  useLayoutEffect(() => {
    const stop = effect(() => askAhead(history.next && { group: id, channel, ...history.next }));
    return () => {
      stop();
      askAhead(null);
    };
  }, [history]);
  const refreshAll = useMemo(() => afterMessages(() => [chat && history.refresh(), liveGroup.refresh()]), [history]);
  useViewEvent(id, 'data', () => {
    if (chat) void history.addNewest();
    refreshAll();
  });
  return { liveGroup, channel, history };
}
