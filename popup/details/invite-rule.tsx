import type { JSX } from 'preact';
import type { InviteRule } from '../../core/api/views.ts';
import type { ViewProps } from '../group/open-group.ts';
import { canManage } from '../group/rights.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Select } from '../ui/choices.tsx';
import { Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';

const RULES: { value: InviteRule; label: string }[] = [
  { value: 'everyone', label: t('ruleEveryone') },
  { value: 'admins', label: t('ruleAdmins') },
];

export function InviteRuleChoice({ group, refresh }: ViewProps): JSX.Element {
  const { run, problem } = useAction();
  if (!canManage(group)) {
    return <p class="hint">{t(group.whoMayInvite === 'admins' ? 'adminsMayInvite' : 'everyoneMayInvite')}</p>;
  }

  function choose(whoMayInvite: InviteRule): void {
    run(() => ask('setInviteRule', { group: group.id, whoMayInvite }).then(refresh));
  }

  return (
    <>
      <Select label={t('whoMayInvite')} value={group.whoMayInvite} options={RULES} onChange={choose} />
      <Problem text={problem} />
    </>
  );
}
