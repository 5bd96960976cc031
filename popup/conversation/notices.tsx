import { ArrowLeftRight, CircleDashed, CloudOff, UserPlus } from 'lucide-preact';
import type { JSX } from 'preact';
import type { GroupView } from '../../core/api/views.ts';
import { canManage } from '../group/rights.ts';
import { RecoveryNotice, RecoveryWaits } from '../identity/recovery-notice.tsx';
import { PairEnded, pairHasEnded } from '../inbox/pair-notices.tsx';
import { navigate } from '../state/navigation.ts';
import { groupRoute } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { standingAdvice, standingHeadline } from '../text/groups.ts';
import { plural, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/notice.tsx';
import { ask } from '../worker/connection.ts';

export function Notices({ group }: { group: GroupView }): JSX.Element {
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

/** In place of the message field, for someone who cannot write. */
export function StandingNotice({ group }: { group: GroupView }): JSX.Element {
  const { standing } = group;
  if (group.recoveryWaits) return <RecoveryWaits group={group} />;
  if (group.partner && pairHasEnded(group)) return <PairEnded group={group} />;
  return (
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
  );
}
