import { Hourglass, LoaderCircle, TriangleAlert } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { GroupView } from '../../core/api/views.ts';
import { WRITE } from '../inbox/routes.ts';
import { RelayNames } from '../relays/relay-list.tsx';
import { useAction } from '../state/use-action.ts';
import { adviceOf, groupName, headlineOf } from '../text/groups.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Confirm } from '../ui/dialog.tsx';
import { Problem } from '../ui/form.tsx';
import { Placeholder } from '../ui/notice.tsx';
import { PageHeader } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { ConfirmDelete, deleteGroup } from './delete-group.tsx';

/**
 * There is nothing of the group to show, so these screens may erase it without a warning.
 * Someone who is joining again still has their history, and stays in the conversation.
 */
export function isOutside({ standing: { state }, last }: GroupView): boolean {
  return state === 'damaged' || (!last && (state === 'joining' || state === 'join-failed'));
}

function Joining({ group, forAdmin }: { group: GroupView; forAdmin: boolean }): JSX.Element {
  const [cancelling, setCancelling] = useState(false);
  const { run, problem } = useAction();
  useEffect(() => {
    // There is nothing to read yet, but this is where the popup should open next.
    ask('markRead', { group: group.id }).catch(() => undefined);
  }, []);
  return (
    <Placeholder icon={forAdmin ? Hourglass : LoaderCircle} title={headlineOf(group)} text={adviceOf(group)}>
      <p class="hint">{t('joinCarriesOn')}</p>
      {!forAdmin && group.relays.length > 0 && (
        <RelayNames urls={group.relays.map((relay) => relay.url)} health={group.relays} />
      )}
      <Button onClick={() => (group.partner ? run(() => deleteGroup(group.id)) : setCancelling(true))}>
        {t(group.partner ? 'cancel' : 'cancelJoin')}
      </Button>
      <Problem text={problem} />
      {cancelling && (
        <Confirm
          title={t('cancelJoinTitle')}
          verb={t('cancelJoinVerb')}
          act={() => deleteGroup(group.id)}
          onClose={() => setCancelling(false)}
        >
          <p>{t('cancelJoinText')}</p>
        </Confirm>
      )}
    </Placeholder>
  );
}

function Failed({ group }: { group: GroupView }): JSX.Element {
  const [deleting, setDeleting] = useState(false);
  const { run, problem } = useAction();
  return (
    <Placeholder tone="warning" icon={TriangleAlert} title={headlineOf(group)} text={adviceOf(group)}>
      {group.standing.state === 'damaged' ? (
        <Button onClick={() => setDeleting(true)}>{t('deleteGroup')}</Button>
      ) : (
        <div class="stack tight">
          <Button
            look="primary"
            onClick={() => run(() => deleteGroup(group.id, group.partner ? WRITE : { screen: 'join' }))}
          >
            {t(group.partner ? 'writeTitle' : 'useAnotherCode')}
          </Button>
          <Button onClick={() => run(() => deleteGroup(group.id))}>{t('dismiss')}</Button>
        </div>
      )}
      <Problem text={problem} />
      {deleting && <ConfirmDelete group={group} onClose={() => setDeleting(false)} />}
    </Placeholder>
  );
}

export function Outside({ group }: { group: GroupView }): JSX.Element {
  const { standing } = group;
  return (
    <>
      <PageHeader title={groupName(group)} />
      <div class="scroll">
        {standing.state === 'joining' ? (
          <Joining group={group} forAdmin={standing.waitingFor === 'approval'} />
        ) : (
          <Failed group={group} />
        )}
      </div>
    </>
  );
}
