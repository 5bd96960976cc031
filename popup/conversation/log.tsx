import { ArrowDown, LoaderCircle, Lock, MessagesSquare, UserPlus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { GroupView, MessagePage } from '../../core/api/views.ts';
import { Actions, type Opened } from '../message/actions.tsx';
import { Message } from '../message/message.tsx';
import { namesakesAmong } from '../people/namesakes.ts';
import { navigate } from '../state/navigation.ts';
import { groupRoute } from '../state/route.ts';
import { plural, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Placeholder } from '../ui/notice.tsx';
import type { Room } from './room.ts';
import { toRows } from './rows.ts';
import { JumpToUnread, useUnreadLine } from './unread-line.tsx';
import { useMarkRead } from './use-mark-read.ts';
import { useScrollPlace } from './use-scroll-place.ts';

function Empty({ group, channel }: { group: GroupView; channel: string }): JSX.Element {
  if (group.members.length === 1 && group.canInvite && !channel) {
    return (
      <Placeholder icon={UserPlus} title={t('aloneTitle')} text={t('aloneText')}>
        <Button look="primary" onClick={() => navigate(groupRoute(group.id, 'invite'))}>
          {t('getCode')}
        </Button>
      </Placeholder>
    );
  }
  if (group.syncing) return <Placeholder icon={LoaderCircle} title={t('fetchingTitle')} text={t('fetchingText')} />;
  return <Placeholder icon={MessagesSquare} title={t('noMessages')} text={t('encrypted')} />;
}

/** Up and Down go from one message's button to the next, so that Tab need not stop at each. */
function stepThroughMessages(event: KeyboardEvent): void {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const buttons = Array.from((event.currentTarget as Element).querySelectorAll<HTMLElement>('.more'));
  const at = buttons.indexOf(event.target as HTMLElement);
  if (!step || at < 0) return;
  event.preventDefault();
  buttons[at + step]?.focus();
}

export function Log({ room, page }: { room: Room; page: MessagePage }): JSX.Element {
  const { group, channel, history } = room;
  const ref = useScrollPlace(history, page);
  const following = history.following.value;
  const authors = page.messages.flatMap(({ author, quote }) => (quote?.said ? [author, quote.said.author] : [author]));
  const isNamesake = namesakesAmong([...group.members, ...authors]);
  const line = useUnreadLine(channel, following);
  const [opened, open] = useState<Opened | null>(null);
  const [focused, setFocused] = useState<string | null>(null);
  const actionable = page.messages.filter(({ event }) => !event);
  const tabStop = (actionable.find(({ key }) => key === focused) ?? actionable.at(-1))?.key;
  const subject = actionable.find(({ key }) => key === opened?.key);
  useMarkRead(group.id, channel, page, following);

  // A message that is deleted, or is paged out, would take the focus with it.
  const hadFocus = ref.current?.parentElement?.contains(document.activeElement);
  useLayoutEffect(() => {
    if (hadFocus && document.activeElement === document.body) ref.current?.focus({ preventScroll: true });
  });

  function jump(key?: string): void {
    void (key ? history.showAround(key) : history.showNewest());
    // The button is about to go, and would take the focus with it.
    ref.current?.focus();
  }

  return (
    <div class="log-frame">
      <div
        ref={ref}
        class="log"
        role="log"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must be able to reach it.
        tabIndex={0}
        aria-label={t('conversation')}
        aria-live={following ? 'polite' : 'off'}
        onKeyDown={stepThroughMessages}
      >
        <div class={following ? 'log-rows following' : 'log-rows'}>
          {page.messages.length === 0 && <Empty group={group} channel={channel.id} />}
          {page.messages.length > 0 && !page.hasOlder && (
            <p class="log-start">
              {group.syncing ? <LoaderCircle /> : <Lock />}
              {t(group.syncing ? 'fetchingText' : 'encrypted')}
            </p>
          )}
          {toRows(page.messages, line?.key).map((row) => (
            <Message
              key={row.message.key}
              room={room}
              row={row}
              isNamesake={isNamesake}
              tabStop={row.message.key === tabStop}
              onFocus={setFocused}
              open={open}
            />
          ))}
        </div>
      </div>
      {line && (
        <JumpToUnread
          key={line.key}
          line={line}
          log={ref}
          first={page.messages[0]?.key}
          onClick={() => jump(line.key)}
        />
      )}
      {opened && subject && <Actions room={room} message={subject} opened={opened} open={open} />}
      {!following && (
        <button
          type="button"
          class="jump"
          aria-label={t('jumpToNewest')}
          title={t('jumpToNewest')}
          onClick={() => jump()}
        >
          {channel.unread > 0 && plural('unread', channel.unread)}
          <ArrowDown />
        </button>
      )}
    </div>
  );
}
