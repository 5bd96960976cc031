import { ChevronDown, Hash, Plus } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ChannelView } from '../../core/api/chat.ts';
import type { GroupView } from '../../core/api/views.ts';
import { isActive } from '../group/rights.ts';
import { navigate } from '../state/navigation.ts';
import { groupRoute, MAIN_VIEW, type Route, routeHash } from '../state/route.ts';
import { t } from '../text/t.ts';
import { ActionRow, IconButton } from '../ui/button.tsx';
import { Popover } from '../ui/dialog.tsx';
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

/** With more than these, some may be out of sight, so there is a list of them all as well. */
const SURELY_IN_SIGHT = 2;

export function ChannelStrip({ group, current, refresh, children }: Props): JSX.Element {
  const [adding, setAdding] = useState(false);
  const [listAt, setListAt] = useState<DOMRect | null>(null);
  const strip = useRef<HTMLUListElement>(null);
  const shown = inOrder(group.channels).filter(
    ({ id, archived, unread }) => !archived || unread > 0 || id === current.id,
  );
  const routeTo = (channel: string): Route => groupRoute(group.id, MAIN_VIEW, { channel });
  const isQuiet = ({ alerts }: ChannelView): boolean => (alerts ?? group.alerts) !== 'all';
  const hasNews = shown.some(
    (channel) => channel !== current && (isQuiet(channel) ? channel.mentions : channel.unread) > 0,
  );

  useLayoutEffect(() => {
    // It lays out the page, which a lone channel can do without.
    if (shown.length > 1)
      strip.current?.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'center' });
  }, [current.id]);

  async function enter(channel: string): Promise<void> {
    await refresh();
    navigate(routeTo(channel));
  }

  function add(): void {
    setListAt(null);
    setAdding(true);
  }

  const links = (look: string): JSX.Element[] =>
    shown.map((channel) => (
      <li key={channel.id}>
        <a
          class={look}
          href={routeHash(routeTo(channel.id))}
          aria-current={channel.id === current.id ? 'page' : undefined}
          onClick={() => setListAt(null)}
        >
          <Hash />
          <bdi class="clip">{channelName(channel)}</bdi>
          {channel.id !== current.id && (
            <Unread unread={channel.unread} mentions={channel.mentions} quiet={isQuiet(channel)} />
          )}
        </a>
      </li>
    ));

  return (
    <nav class="strip" aria-label={t('channels')}>
      <ul ref={strip} onWheel={scrollSideways}>
        {links('chip')}
      </ul>
      {shown.length > SURELY_IN_SIGHT ? (
        <button
          type="button"
          class={hasNews ? 'icon-button add news' : 'icon-button add'}
          aria-label={t('channelsAll')}
          aria-haspopup="dialog"
          title={t('channelsAll')}
          onClick={(event) => setListAt(event.currentTarget.getBoundingClientRect())}
        >
          <ChevronDown />
        </button>
      ) : (
        isActive(group) && <IconButton icon={Plus} label={t('channelNew')} class="add" onClick={add} />
      )}
      {children}
      {listAt && (
        <Popover title={t('channelsAll')} anchor={listAt} onClose={() => setListAt(null)}>
          <ul class="channel-list">{links('row')}</ul>
          {isActive(group) && <ActionRow icon={Plus} label={t('channelNew')} onClick={add} />}
        </Popover>
      )}
      {adding && <ChannelDialog group={group} onSaved={enter} onClose={() => setAdding(false)} />}
    </nav>
  );
}
