import { Hourglass, KeyRound } from 'lucide-preact';
import type { JSX } from 'preact';
import type { GroupView } from '../../core/api/views.ts';
import { useAction } from '../state/use-action.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/notice.tsx';
import { ask } from '../worker/connection.ts';

/** One at a time, so that several leave room for the conversation. */
export function RecoveryNotice({ group }: { group: GroupView }): JSX.Element | null {
  const { run } = useAction();
  const member = group.members.find(({ recovered }) => recovered);
  if (!member) return null;
  const note = (): void => run(() => ask('noteRecovery', { group: group.id, member: member.id }));
  return (
    <Notice icon={KeyRound} text={t('memberRecovered', isolate(member.name))}>
      <Button look="quiet" small onClick={note}>
        {t('dismiss')}
      </Button>
    </Notice>
  );
}

export function RecoveryWaits({ group }: { group: GroupView }): JSX.Element {
  const { run, busy } = useAction();
  return (
    <Notice icon={Hourglass} title={t('recoveryWaitsTitle')} text={t('recoveryWaitsText')}>
      <Button look="quiet" small busy={busy} onClick={() => run(() => ask('hurryRecovery', { group: group.id }))}>
        {t('recoveryHurry')}
      </Button>
    </Notice>
  );
}
