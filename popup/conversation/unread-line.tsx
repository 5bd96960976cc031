import { ArrowUp } from 'lucide-preact';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ChannelView } from '../../core/api/chat.ts';
import { plural, t } from '../text/t.ts';
import { isAway } from './away.ts';

export interface UnreadLine {
  key: string;
  count: number;
}

/** Where the unread messages began. It stays after they are marked read, and ignores what came while one watched. */
export function useUnreadLine({ firstUnread, unread }: ChannelView, following: boolean): UnreadLine | null {
  const line = useRef<UnreadLine | null | undefined>(undefined);
  const watched = line.current !== undefined && following && !document.hidden && !isAway.peek();
  if (firstUnread && (!watched || line.current?.key === firstUnread))
    line.current = { key: firstUnread, count: unread };
  line.current ??= null;
  return line.current;
}

export function UnreadDivider(): JSX.Element {
  return <p class="divider unread-line">{t('unreadLine')}</p>;
}

interface Props {
  line: UnreadLine;
  log: RefObject<HTMLElement | null>;
  /** The key of the first row, since the line may come with an earlier page. */
  first: string | undefined;
  onClick: () => void;
}

/** Offered until the line has been in sight. */
export function JumpToUnread({ line, log, first, onClick }: Props): JSX.Element | null {
  const [state, setState] = useState<'unknown' | 'above' | 'seen'>('unknown');
  useLayoutEffect(() => {
    const divider = log.current?.querySelector('.unread-line');
    if (state === 'seen') return;
    if (!divider) return setState(first !== undefined && line.key < first ? 'above' : 'unknown');
    const watcher = new IntersectionObserver(
      (looks) => {
        const { boundingClientRect, rootBounds } = looks.at(-1) as IntersectionObserverEntry;
        setState(boundingClientRect.bottom < (rootBounds?.top ?? 0) ? 'above' : 'seen');
      },
      { root: log.current },
    );
    watcher.observe(divider);
    return () => watcher.disconnect();
  }, [first, state === 'seen']);
  if (state !== 'above') return null;
  return (
    <button type="button" class="jump up" title={t('jumpToUnread')} onClick={onClick}>
      {plural('unread', line.count)}
      <ArrowUp />
    </button>
  );
}
