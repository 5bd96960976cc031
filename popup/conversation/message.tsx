import { Check, CircleAlert, CircleDashed, Clock } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Delivery } from '../../core/api/views.ts';
import { useAction } from '../state/use-action.ts';
import { isolate, shortAddress } from '../text/names.ts';
import { plural, t } from '../text/t.ts';
import { clockTime, dateAndTime, dayHeading } from '../text/time.ts';
import { Avatar, hueOf } from '../ui/avatar.tsx';
import { ask } from '../worker/connection.ts';
import type { Row } from './rows.ts';

const MARKS = {
  waiting: { Icon: Clock, label: 'deliveryWaiting' },
  sent: { Icon: Check, label: 'deliverySent' },
  failed: { Icon: CircleAlert, label: 'deliveryFailed' },
} as const;

const FAILURES = {
  refused: 'failedRefused',
  'too-large': 'failedTooLarge',
  forgotten: 'failedForgotten',
  unanswered: 'failedUnanswered',
} as const;

function Mark({ state }: { state: Delivery['state'] }): JSX.Element {
  const { Icon, label } = MARKS[state];
  return (
    <span class="mark" role="img" aria-label={t(label)} title={t(label)}>
      <Icon />
    </span>
  );
}

function Failure({ group, delivery }: { group: string; delivery: Delivery & { state: 'failed' } }): JSX.Element {
  const { run, problem } = useAction();
  if (delivery.reason === 'not-a-member') return <p class="failure">{t('failedNotMember')}</p>;
  return (
    <p class="failure">
      {problem ?? (delivery.detail ? t('failedRefusedWith', isolate(delivery.detail)) : t(FAILURES[delivery.reason]))}{' '}
      <button type="button" class="link" onClick={() => run(() => ask('retry', { group }))}>
        {t('tryAgain')}
      </button>
    </p>
  );
}

interface Props {
  group: string;
  row: Row;
  /** Someone else in the group goes by the author's name. */
  namesake: boolean;
}

export function Message({ group, row, namesake }: Props): JSX.Element {
  const { key, author, mine, text, sentAt, delivery, missingBefore } = row.message;
  const classes = ['message', mine && 'mine', row.startsRun && 'starts-run', row.endsRun && 'ends-run'];
  return (
    <div data-key={key}>
      {row.startsDay && <p class="divider">{dayHeading(sentAt)}</p>}
      {missingBefore > 0 && (
        <p class="gap">
          <CircleDashed />
          {plural('missingBefore', missingBefore)}
        </p>
      )}
      <div class={classes.filter(Boolean).join(' ')} data-delivery={delivery?.state}>
        {!mine && row.endsRun && <Avatar seed={author.address} name={author.name} size="small" />}
        <div class="bubble">
          {row.startsRun && (
            <p class={mine ? 'unseen' : 'author'} style={{ '--hue': hueOf(author.address) }} title={author.address}>
              <bdi class="clip">{mine ? t('you') : author.name}</bdi>
              {namesake && !mine && <code>{shortAddress(author.address)}</code>}
            </p>
          )}
          <div class="body">
            <p class="text" dir="auto">
              {text}
            </p>
            <p class="meta">
              {row.endsRun && <span title={dateAndTime(sentAt)}>{clockTime(sentAt)}</span>}
              {delivery && <Mark state={delivery.state} />}
            </p>
          </div>
        </div>
      </div>
      {delivery?.state === 'failed' && <Failure group={group} delivery={delivery} />}
    </div>
  );
}
