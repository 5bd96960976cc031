import { CircleDashed, Pin, Reply, SmilePlus, Timer } from 'lucide-preact';
import { Component, type JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MessageView, QuoteView } from '../../core/api/chat.ts';
import type { Person } from '../../core/api/views.ts';
import type { Room } from '../conversation/room.ts';
import { isNotice, type Row } from '../conversation/rows.ts';
import { UnreadDivider } from '../conversation/unread-line.tsx';
import { Attachments } from '../files/attachments.tsx';
import { Formatted } from '../format/formatted.tsx';
import { withoutMarks } from '../format/parse.ts';
import { PersonAvatar } from '../people/person-avatar.tsx';
import { isolate, shortAddress } from '../text/names.ts';
import { plural, t } from '../text/t.ts';
import { clockTime, dateAndTime, dayHeading } from '../text/time.ts';
import { hueOf } from '../ui/avatar.tsx';
import type { Opened } from './actions.tsx';
import { Failure, Mark } from './delivery.tsx';
import { absenceOf, ChatNotice } from './notice.tsx';
import { Reactions } from './reactions.tsx';

interface Props {
  room: Room;
  row: Row;
  /** Whether someone else in the group goes by this person's name. */
  isNamesake: (person: Person) => boolean;
  /** Of all the messages' buttons, this one's is reached by Tab. */
  tabStop: boolean;
  onFocus: (key: string) => void;
  open: (opened: Opened) => void;
}

function Quote({ room, quote: { key, said }, isNamesake }: Props & { quote: QuoteView }): JSX.Element {
  if (!said) return <p class="quote absence">{t('quoteGone')}</p>;
  return (
    <button type="button" class="quote" title={t('quoteJump')} onClick={() => room.history.showAround(key)}>
      <strong class="excerpt" dir="auto">
        {said.mine ? t('you') : isolate(said.author.name)}{' '}
        {!said.mine && isNamesake(said.author) && <code>{shortAddress(said.author.address)}</code>}
      </strong>
      <span class="excerpt" dir="auto">
        {withoutMarks(said.text)}
      </span>
    </button>
  );
}

function Meta({ message, timed }: { message: MessageView; timed: boolean }): JSX.Element {
  const { sentAt, delivery, received, edited, pinned, expiresAt } = message;
  const expiry = expiresAt !== null && t('disappearsAt', dateAndTime(expiresAt));
  return (
    <p class="meta">
      {pinned && <Pin role="img" aria-label={t('pinned')} />}
      {edited && <span>{t('edited')}</span>}
      {timed && <span title={dateAndTime(sentAt)}>{clockTime(sentAt)}</span>}
      {expiry && (
        <span class="expiry" role="img" aria-label={expiry} title={expiry}>
          <Timer />
        </span>
      )}
      {delivery && <Mark state={delivery.state === 'sent' && received ? 'received' : delivery.state} />}
    </p>
  );
}

function Tools({ room, row: { message }, tabStop, onFocus, open, hovered }: Props & { hovered: boolean }): JSX.Element {
  const { key } = message;
  const opening = (what: Opened['what']) => (event: Event) =>
    open({ key, what, anchor: (event.currentTarget as Element).getBoundingClientRect() });
  const named = (label: string): object => ({ class: 'icon-button shortcut', 'aria-label': label, title: label });
  return (
    <div class="message-tools">
      <button
        type="button"
        {...named(t('messageActions'))}
        class="icon-button more"
        aria-haspopup="dialog"
        tabIndex={tabStop ? 0 : -1}
        onFocus={() => onFocus(key)}
        onClick={opening('menu')}
      />
      {hovered && room.writable && (
        <>
          <button type="button" {...named(t('react'))} tabIndex={-1} onClick={opening('emoji')}>
            <SmilePlus />
          </button>
          <button type="button" {...named(t('reply'))} tabIndex={-1} onClick={() => room.reply(message)}>
            <Reply />
          </button>
        </>
      )}
    </div>
  );
}

function Bubble(props: Props): JSX.Element {
  const { room, row, isNamesake } = props;
  const { message, startsRun, endsRun } = row;
  const { author, mine, text, event, quote } = message;
  const [hovered, setHovered] = useState(false);
  const classes = ['message', mine && 'mine', startsRun && 'starts-run', endsRun && 'ends-run'];
  return (
    <div
      class={classes.filter(Boolean).join(' ')}
      data-delivery={message.delivery?.state}
      onPointerEnter={() => setHovered(true)}
      onPointerLeave={() => setHovered(false)}
    >
      {!mine && endsRun && <PersonAvatar group={room.group.id} person={author} />}
      <div class={event ? 'bubble absent' : 'bubble'}>
        {startsRun && (
          <p
            class={mine || room.group.partner ? 'unseen' : 'author'}
            style={{ '--hue': hueOf(author.address) }}
            title={author.address}
          >
            <bdi class="clip">{mine ? t('you') : author.name}</bdi>
            {!mine && isNamesake(author) && <code>{shortAddress(author.address)}</code>}
          </p>
        )}
        {quote && <Quote {...props} quote={quote} />}
        {message.files.length > 0 && <Attachments group={room.group.id} message={message} />}
        <div class="body">
          {event && <p class="absence">{absenceOf(message)}</p>}
          {text && <Formatted group={room.group.id} text={text} mentions={message.mentions} />}
          <Meta message={message} timed={endsRun} />
        </div>
      </div>
      {!event && <Tools {...props} hovered={hovered} />}
    </div>
  );
}

function MessageRow(props: Props): JSX.Element {
  const { room, row, isNamesake } = props;
  const { message } = row;
  const { key, author, sentAt, delivery, missingBefore } = message;
  return (
    <div data-key={key}>
      {row.startsDay && <p class="divider">{dayHeading(sentAt)}</p>}
      {row.startsUnread && <UnreadDivider />}
      {missingBefore > 0 && (
        <p class="gap">
          <CircleDashed />
          {plural('missingBefore', missingBefore)}
        </p>
      )}
      {isNotice(message) ? <ChatNotice message={message} namesake={isNamesake(author)} /> : <Bubble {...props} />}
      {message.reactions.length > 0 && <Reactions room={room} message={message} />}
      {delivery?.state === 'failed' && <Failure group={room.group.id} delivery={delivery} />}
    </div>
  );
}

/** All that a row shows beside its message. The functions that it is given do the same from one drawing to the next. */
function settingOf({ room, row, isNamesake, tabStop }: Props): string {
  const { message, ...place } = row;
  const namesakes = [message.author, message.quote?.said?.author].map((person) => person && isNamesake(person));
  const heading = row.startsDay && dayHeading(message.sentAt);
  return [Object.values(place), namesakes, heading, tabStop, room.writable, !room.group.partner].join();
}

/** Every change of the group brings the whole page anew, and nearly all of its rows are as they were. */
export class Message extends Component<Props> {
  private setting = '';

  override shouldComponentUpdate(next: Props): boolean {
    const [old, { message }] = [this.props.row.message, next.row];
    return settingOf(next) !== this.setting || (message !== old && JSON.stringify(message) !== JSON.stringify(old));
  }

  override render(): JSX.Element {
    this.setting = settingOf(this.props);
    return <MessageRow {...this.props} />;
  }
}
