import { ArrowLeftRight, CircleDashed, CloudOff, UserPlus } from 'lucide-preact';
import type { JSX } from 'preact';
import type { GroupView } from '../../core/api/views.ts';
import type { ViewProps } from '../group/open-group.ts';
import { canManage, isActive } from '../group/rights.ts';
import { RecoveryNotice, RecoveryWaits } from '../identity/recovery-notice.tsx';
import { navigate } from '../state/navigation.ts';
import { groupRoute } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { explain } from '../text/faults.ts';
import { standingAdvice, standingHeadline } from '../text/groups.ts';
import { plural, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Loading, Notice } from '../ui/notice.tsx';
import { ask } from '../worker/connection.ts';
import { Composer } from './composer.tsx';
import { ConversationHeader } from './header.tsx';
import { Log } from './log.tsx';

function Notices({ group }: { group: GroupView }): JSX.Element {
  const { run, busy, problem } = useAction();
  const direct = group.connection === 'direct';
  const noRelay = group.relays.every(({ state }) => state === 'unreachable');
  return (
    <>
      <RecoveryNotice group={group} />
      {canManage(group) && group.requests.length > 0 && (
        <Notice icon={UserPlus} text={plural('requestsWaiting', group.requests.length)}>
          <Button look="quiet" small onClick={() => navigate(groupRoute(group.id, 'details'))}>
            {t('review')}
          </Button>
        </Notice>
      )}
      {(group.connection === 'offline' || (direct && noRelay)) && (
        <Notice
          icon={direct ? ArrowLeftRight : CloudOff}
          text={problem ?? t(direct ? 'directOnlyText' : 'offlineText')}
        >
          <Button look="quiet" small busy={busy} onClick={() => run(() => ask('retry', { group: group.id }))}>
            {t('reconnect')}
          </Button>
        </Notice>
      )}
      {group.connection === 'refused' && (
        <Notice icon={CloudOff} text={t('refusedText')}>
          <Button look="quiet" small onClick={() => navigate(groupRoute(group.id, 'details'))}>
            {t('seeRelays')}
          </Button>
        </Notice>
      )}
      {group.missing > 0 && !group.syncing && <Notice icon={CircleDashed} text={plural('missing', group.missing)} />}
    </>
  );
}

export function Conversation({ group, history }: ViewProps): JSX.Element {
  const page = history.page.value;
  const error = history.error.value;
  const { standing } = group;
  return (
    <>
      <ConversationHeader group={group} />
      {isActive(group) && <Notices group={group} />}
      {error !== null && (
        <Notice tone="warning" text={explain(error)}>
          <Button look="quiet" small onClick={history.refresh}>
            {t('tryAgain')}
          </Button>
        </Notice>
      )}
      {page ? (
        <Log group={group} history={history} page={page} />
      ) : (
        <div class="log-frame">{!error && <Loading />}</div>
      )}
      {isActive(group) ? (
        <Composer group={group} onSend={() => history.following.peek() || history.showNewest()} />
      ) : group.recoveryWaits ? (
        <RecoveryWaits group={group} />
      ) : (
        <Notice
          tone={standing.state === 'update-needed' ? 'warning' : 'info'}
          title={standingHeadline(standing)}
          text={standingAdvice(standing)}
        >
          {standing.state === 'replaced' && (
            <Button look="quiet" small onClick={() => navigate({ screen: 'recover' })}>
              {t('replacedVerb')}
            </Button>
          )}
          {(standing.state === 'join-failed' || standing.state === 'disputed') && (
            <Button look="quiet" small onClick={() => navigate({ screen: 'join' })}>
              {t('useAnotherCode')}
            </Button>
          )}
        </Notice>
      )}
    </>
  );
}
