import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { GroupView, InviteStatus, InviteView } from '../../core/api/views.ts';
import { letterWords } from '../text/groups.ts';
import { isolate } from '../text/names.ts';
import { type MessageKey, plural, t } from '../text/t.ts';
import { dateAndTime } from '../text/time.ts';
import { Button } from '../ui/button.tsx';
import { Confirm } from '../ui/dialog.tsx';
import { ask } from '../worker/connection.ts';

const ENDED_SHOWN = 5;

const STATUSES: Record<InviteStatus, MessageKey> = {
  open: 'statusOpen',
  expired: 'statusExpired',
  used: 'statusUsed',
  revoked: 'statusRevoked',
};

function headline({ status, to }: InviteView): string {
  if (!to || (to.letter === 'ended' && status !== 'used')) return t(STATUSES[status]);
  return to.letter === 'elsewhere' ? t('letterByOther') : letterWords(to.letter);
}

function facts(invite: InviteView): string {
  const { joined, uses, expiresAt, to } = invite;
  const parts = [
    t('madeBy', isolate(invite.inviter)),
    to
      ? t('inviteForName', isolate(to.name))
      : uses === null
        ? plural('joined', joined)
        : t('joinedOf', String(joined), String(uses)),
  ];
  if (invite.needsApproval) parts.push(t('needsApproval'));
  if (invite.status === 'open') parts.push(expiresAt === null ? t('noExpiry') : t('until', dateAndTime(expiresAt)));
  return parts.join(' · ');
}

export function InviteList({ group, shown }: { group: GroupView; shown?: string | undefined }): JSX.Element {
  const [revoking, setRevoking] = useState<string | null>(null);
  const [showAll, setShowAll] = useState(false);
  const open = group.invites.filter(({ status }) => status === 'open');
  const ended = group.invites.filter(({ status }) => status !== 'open');
  return (
    <>
      <ul class="card">
        {[...open, ...(showAll ? ended : ended.slice(0, ENDED_SHOWN))].map((invite) => (
          <li key={invite.id} class="row">
            <span class="lines">
              <span class="line">
                <strong>{headline(invite)}</strong>
                {invite.id === shown && invite.code && <span class="tag">{t('shownAbove')}</span>}
              </span>
              <span class="hint">{facts(invite)}</span>
            </span>
            {invite.canRevoke && invite.status === 'open' && (
              <Button small onClick={() => setRevoking(invite.id)}>
                {t('revoke')}
              </Button>
            )}
          </li>
        ))}
      </ul>
      {!showAll && ended.length > ENDED_SHOWN && (
        <Button small onClick={() => setShowAll(true)}>
          {t('showMore')}
        </Button>
      )}
      {revoking && (
        <Confirm
          title={t('revokeTitle')}
          verb={t('revokeVerb')}
          act={() => ask('revokeInvite', { group: group.id, invite: revoking })}
          onClose={() => setRevoking(null)}
        >
          <p>{t('revokeText')}</p>
        </Confirm>
      )}
    </>
  );
}
