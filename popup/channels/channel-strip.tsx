import { Hash, Plus } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ChannelView } from '../../core/api/chat.ts';
import type { GroupView } from '../../core/api/views.ts';
import { isActive } from '../group/rights.ts';
import { navigate } from '../state/navigation.ts';
import { groupRoute, MAIN_VIEW, routeHash } from '../state/route.ts';
import { t } from '../text/t.ts';
import { IconButton } from '../ui/button.tsx';
import { ChannelDialog } from './channel-dialog.tsx';
import { channelName, inOrder } from './names.ts';
import { Unread } from './unread.tsx';

interface Props {
  group: GroupView;
  current: ChannelView;
  refresh: () => Promise<void>;
  children: ComponentChildren;
}

/** A wheel that only turns up and down must still reach every channel. */
function scrollSideways(event: WheelEvent): void {
  (event.currentTarget as Element).scrollLeft += event.deltaY;
}

export function ChannelStrip({ group, current, refresh, children }: Props): JSX.Element {
  const [adding, setAdding] = useState(false);
  const list = useRef<HTMLUListElement>(null);
  const shown = inOrder(group.channels).filter(
    ({ id, archived, unread }) => !archived || unread > 0 || id === current.id,
  );
  const routeTo = (channel: string): ReturnType<typeof groupRoute> => groupRoute(group.id, MAIN_VIEW, { channel });

  useLayoutEffect(() => {
    list.current?.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'center' });
  }, [current.id]);

  async function enter(channel: string): Promise<void> {
    await refresh();
    navigate(routeTo(channel));
  }

  return (
    <nav class="strip" aria-label={t('channels')}>
      <ul ref={list} onWheel={scrollSideways}>
        {shown.map((channel) => (
          <li key={channel.id}>
            <a
              class="chip"
              href={routeHash(routeTo(channel.id))}
              aria-current={channel.id === current.id ? 'page' : undefined}
            >
              <Hash />
              <bdi class="clip">{channelName(channel)}</bdi>
              {channel.id !== current.id && (
                <Unread
                  unread={channel.unread}
                  mentions={channel.mentions}
                  quiet={(channel.alerts ?? group.alerts) !== 'all'}
                />
              )}
            </a>
          </li>
        ))}
      </ul>
      {isActive(group) && (
        <IconButton icon={Plus} label={t('channelNew')} class="add" onClick={() => setAdding(true)} />
      )}
      {children}
      {adding && <ChannelDialog group={group} onSaved={enter} onClose={() => setAdding(false)} />}
    </nav>
  );
}
