import { ArrowDown, LoaderCircle, Lock, MessagesSquare, UserPlus } from 'lucide-preact';
import type { JSX } from 'preact';
import type { GroupView, MessagePage, Person } from '../../core/api/views.ts';
import { navigate } from '../state/navigation.ts';
import { groupRoute } from '../state/route.ts';
import { plural, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Placeholder } from '../ui/notice.tsx';
import type { History } from './history.ts';
import { Message } from './message.tsx';
import { toRows } from './rows.ts';
import { useMarkRead } from './use-mark-read.ts';
import { useScrollPlace } from './use-scroll-place.ts';

function sharedNames(people: Person[]): Set<string> {
  const addressOf = new Map(people.map((person) => [person.name, person.address]));
  return new Set(people.filter((person) => addressOf.get(person.name) !== person.address).map(({ name }) => name));
}

function Empty({ group }: { group: GroupView }): JSX.Element {
  if (group.members.length === 1 && group.canInvite) {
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

interface Props {
  group: GroupView;
  history: History;
  page: MessagePage;
}

export function Log({ group, history, page }: Props): JSX.Element {
  const ref = useScrollPlace(history, page);
  const following = history.following.value;
  const namesakes = sharedNames([...group.members, ...page.messages.map((message) => message.author)]);
  useMarkRead(group, page, following);

  function jump(): void {
    void history.showNewest();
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
      >
        <div class="log-rows">
          {page.messages.length === 0 && <Empty group={group} />}
          {page.messages.length > 0 && !page.hasOlder && (
            <p class="log-start">
              {group.syncing ? <LoaderCircle /> : <Lock />}
              {t(group.syncing ? 'fetchingText' : 'encrypted')}
            </p>
          )}
          {toRows(page.messages).map((row) => (
            <Message
              key={row.message.key}
              group={group.id}
              row={row}
              namesake={namesakes.has(row.message.author.name)}
            />
          ))}
        </div>
      </div>
      {!following && (
        <button type="button" class="jump" aria-label={t('jumpToNewest')} title={t('jumpToNewest')} onClick={jump}>
          {group.unread > 0 && plural('unread', group.unread)}
          <ArrowDown />
        </button>
      )}
    </div>
  );
}
