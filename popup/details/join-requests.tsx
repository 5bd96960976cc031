import type { JSX } from 'preact';
import type { GroupView, JoinRequestView } from '../../core/api/views.ts';
import { useAction } from '../state/use-action.ts';
import { isolate, shortAddress } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Button } from '../ui/button.tsx';
import { Problem } from '../ui/form.tsx';
import { Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';

function JoinRequest({ group, request }: { group: string; request: JoinRequestView }): JSX.Element {
  const { run, busy, problem } = useAction();

  function answer(approve: boolean): void {
    run(() => ask('answerRequest', { group, member: request.id, approve }));
  }

  return (
    <li class="request">
      <div class="row">
        <Avatar seed={request.address} name={request.name} size="small" />
        <span class="lines">
          <strong class="clip">
            <bdi>{request.name}</bdi>
          </strong>
          <code class="hint clip" title={request.address}>
            {shortAddress(request.address)}
          </code>
        </span>
        <Button small busy={busy} label={t('declineNamed', isolate(request.name))} onClick={() => answer(false)}>
          {t('decline')}
        </Button>
        <Button
          look="primary"
          small
          busy={busy}
          label={t('approveNamed', isolate(request.name))}
          onClick={() => answer(true)}
        >
          {t('approve')}
        </Button>
      </div>
      {request.late && <p class="caution">{t('requestLate')}</p>}
      <Problem text={problem} />
    </li>
  );
}

export function JoinRequests({ group }: { group: GroupView }): JSX.Element {
  return (
    <Section title={t('requestsTitle')} hint={t('requestsHint')}>
      <ul class="card">
        {group.requests.map((request) => (
          <JoinRequest key={request.id} group={group.id} request={request} />
        ))}
      </ul>
    </Section>
  );
}
