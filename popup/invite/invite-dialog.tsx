import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { InviteView } from '../../core/api/views.ts';
import type { ViewProps } from '../group/open-group.ts';
import { InviteByAddress } from '../inbox/invite-person.tsx';
import { redirect } from '../state/navigation.ts';
import { groupRoute } from '../state/route.ts';
import { explain } from '../text/faults.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox, Select } from '../ui/choices.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Problem } from '../ui/form.tsx';
import { Loading, Notice } from '../ui/notice.tsx';
import { Folded, Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { InviteCode } from './invite-code.tsx';
import { InviteList } from './invite-list.tsx';

interface Options {
  uses: number | null;
  hours: number | null;
  needsApproval: boolean;
}

const USUAL: Options = { uses: null, hours: 168, needsApproval: false };

const USES = [
  { value: null, label: t('usesMany') },
  { value: 1, label: t('usesOne') },
];

const LIFETIMES = [
  { value: 1, label: t('afterHour') },
  { value: 24, label: t('afterDay') },
  { value: 168, label: t('afterWeek') },
  { value: 720, label: t('afterMonth') },
  { value: null, label: t('never') },
];

export function InviteDialog({ group }: ViewProps): JSX.Element {
  const [options, setOptions] = useState(USUAL);
  const [made, setMade] = useState<InviteView | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const requests = useRef(0);

  /** The old code goes at once, so that nobody copies one that does not match the options on screen. */
  async function request(wanted: Options, reuse: boolean): Promise<void> {
    const turn = ++requests.current;
    setOptions(wanted);
    setMade(null);
    setProblem(null);
    try {
      const invite = await ask('invite', { group: group.id, ...wanted, reuse });
      if (turn === requests.current) setMade(invite);
    } catch (error) {
      if (turn === requests.current) setProblem(explain(error));
    }
  }

  function change(part: Partial<Options>): void {
    const wanted = { ...options, ...part };
    // A code for one person may have been given to someone already.
    void request(wanted, wanted.uses === null);
  }

  useLayoutEffect(() => change({}), []);

  const invite = group.invites.find(({ id }) => id === made?.id) ?? made;
  return (
    <Dialog title={t('inviteTitle')} onClose={() => redirect(groupRoute(group.id))}>
      <div class="invite-code stack">
        {invite?.code && <InviteCode code={invite.code} published={invite.published} focus={requests.current === 1} />}
        {invite && !invite.code && <Notice text={t('inviteEnded')} />}
        {!invite && !problem && <Loading />}
        <Problem text={problem} />
        {(problem || (invite && !invite.code)) && (
          <Button look="primary" onClick={() => request(options, false)}>
            {t('makeNewCode')}
          </Button>
        )}
      </div>
      <Notice text={t(options.needsApproval ? 'inviteWarningApproval' : 'inviteWarning')} />
      <div class="stack tight">
        <Select label={t('usesLabel')} value={options.uses} options={USES} onChange={(uses) => change({ uses })} />
        <Select
          label={t('expiresLabel')}
          value={options.hours}
          options={LIFETIMES}
          onChange={(hours) => change({ hours })}
        />
        <Checkbox
          label={t('approvalLabel')}
          checked={options.needsApproval}
          onChange={(needsApproval) => change({ needsApproval })}
        />
      </div>
      <Folded title={t('inviteToOne')}>
        <InviteByAddress group={group} />
      </Folded>
      {group.invites.length > 0 && (
        <Section title={t('codesTitle')}>
          <InviteList group={group} shown={invite?.id} />
        </Section>
      )}
    </Dialog>
  );
}
