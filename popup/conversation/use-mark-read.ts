import { useEffect, useRef } from 'preact/hooks';
import type { ChannelView, MessagePage } from '../../core/api/chat.ts';
import { ask } from '../worker/connection.ts';
import { isAway } from './away.ts';

/** Marks the channel read while its newest message is in sight, in the window that is in use. */
export function useMarkRead(group: string, channel: ChannelView, page: MessagePage, following: boolean): void {
  // The first mark is made even with nothing unread, because it also sets the place that the popup opens on.
  const marked = useRef(false);
  const atEnd = following && !page.hasNewer && !isAway.value;
  const unread = channel.unread + channel.mentions;

  useEffect(() => {
    function mark(): void {
      if (!atEnd || document.hidden || (marked.current && unread === 0)) return;
      marked.current = true;
      // After a failure the count simply stays, until the next message or the next look.
      ask('markRead', { group, channel: channel.id }).catch(() => undefined);
    }
    mark();
    document.addEventListener('visibilitychange', mark);
    return () => document.removeEventListener('visibilitychange', mark);
  }, [atEnd, unread, page.messages.at(-1)?.key]);
}
