import { useEffect, useRef } from 'preact/hooks';
import type { GroupView, MessagePage } from '../../core/api/views.ts';
import { ask } from '../worker/connection.ts';

/** Marks the group read while its newest message is in sight. */
export function useMarkRead(group: GroupView, page: MessagePage, following: boolean): void {
  // The first mark is made even with nothing unread, because it also sets the group that the popup opens on.
  const marked = useRef(false);
  const atEnd = following && !page.hasNewer;

  useEffect(() => {
    function mark(): void {
      if (!atEnd || document.hidden || (marked.current && group.unread === 0)) return;
      marked.current = true;
      // After a failure the count simply stays, until the next message or the next look.
      ask('markRead', { group: group.id }).catch(() => undefined);
    }
    mark();
    document.addEventListener('visibilitychange', mark);
    return () => document.removeEventListener('visibilitychange', mark);
  }, [atEnd, group.unread, page.messages.at(-1)?.key]);
}
