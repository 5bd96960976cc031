import { UserPlus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { GroupView, Person } from '../../core/api/views.ts';
import { InviteToGroup } from '../inbox/invite-person.tsx';
import { t } from '../text/t.ts';
import { Address } from '../ui/address.tsx';
import { ActionRow } from '../ui/button.tsx';
import { MemberFacts } from './member-dialog.tsx';

/** What a private conversation shows in place of a list of members. */
export function Partner({ group, partner }: { group: GroupView; partner: Person }): JSX.Element {
  const [inviting, setInviting] = useState(false);
  const member = group.members.find(({ address }) => address === partner.address);
  return (
    <div class="stack">
      {member ? <MemberFacts group={group} member={member} /> : <Address person={partner} />}
      <div class="card">
        <ActionRow icon={UserPlus} label={t('inviteToGroup')} onClick={() => setInviting(true)} />
      </div>
      {inviting && <InviteToGroup person={partner} onClose={() => setInviting(false)} />}
    </div>
  );
}
