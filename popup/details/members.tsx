import { ChevronRight } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { GroupView, MemberView } from '../../core/api/views.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { isActive, RANK } from '../group/rights.ts';
import { MemberPresence } from '../links/presence.tsx';
import { PersonAvatar } from '../people/person-avatar.tsx';
import { shortAddress } from '../text/names.ts';
import { locale, plural, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Field } from '../ui/form.tsx';
import { Section } from '../ui/page.tsx';
import { MemberDialog } from './member-dialog.tsx';

const BATCH = 25;
const ROLES = { owner: 'roleOwner', admin: 'roleAdmin', member: 'roleMember' } as const;

function isUnreadable({ standing }: GroupView, member: MemberView): boolean {
  return standing.state === 'update-needed' && standing.causedBy.includes(member.id);
}

/** Oneself first, then anyone who needs a look, then by rank and name. */
function inOrder(group: GroupView): MemberView[] {
  const { compare } = new Intl.Collator(locale);
  function weight(member: MemberView): number {
    return (member.me ? 100 : 0) + (member.forked || isUnreadable(group, member) ? 10 : 0) + RANK[member.role];
  }
  return group.members.toSorted((a, b) => weight(b) - weight(a) || compare(a.name, b.name));
}

function MemberRow({ group, member, open }: { group: GroupView; member: MemberView; open: () => void }): JSX.Element {
  return (
    <button type="button" class="row" aria-haspopup="dialog" onClick={open}>
      <PersonAvatar group={group.id} person={member} />
      <span class="lines">
        <span class="line">
          <strong class="clip">
            <bdi>{member.name}</bdi>
          </strong>
          {member.me && <span class="tag">{t('you')}</span>}
        </span>
        <code class="hint">{shortAddress(member.address)}</code>
        {isActive(group) && <MemberPresence member={member} />}
        {member.forked && <span class="caution">{t('forkedTitle')}</span>}
        {isUnreadable(group, member) && <span class="caution">{t('madeUnreadableChange')}</span>}
      </span>
      <span class="hint">{t(ROLES[member.role])}</span>
      <ChevronRight />
    </button>
  );
}

export function Members({ group }: { group: GroupView }): JSX.Element {
  const [openId, setOpenId] = useState<string | null>(null);
  const [limit, setLimit] = useState(BATCH);
  const [search, setSearch] = useState('');
  const wanted = search.trim().toLowerCase();
  const found = inOrder(group).filter(({ name, address }) => `${name} ${address}`.toLowerCase().includes(wanted));
  const opened = group.members.find(({ id }) => id === openId);
  return (
    <Section title={plural('members', group.members.length)}>
      {(group.members.length > BATCH || search) && (
        <Field label={t('findMember')} value={search} onInput={setSearch} maxLength={MAX_NAME_LENGTH * 2} />
      )}
      <ul class="card">
        {found.slice(0, limit).map((member) => (
          <li key={member.id}>
            <MemberRow group={group} member={member} open={() => setOpenId(member.id)} />
          </li>
        ))}
        {found.length === 0 && <li class="row hint">{t('nobodyFound')}</li>}
      </ul>
      {found.length > limit && (
        <Button small onClick={() => setLimit(limit + BATCH * 4)}>
          {t('showMore')}
        </Button>
      )}
      {opened && <MemberDialog group={group} member={opened} onClose={() => setOpenId(null)} />}
    </Section>
  );
}
