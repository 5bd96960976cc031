import type { JSX } from 'preact';
import type { GroupView } from '../../core/api/views.ts';
import { forgetDraft } from '../composer/drafts.ts';
import { liveApp } from '../state/app.ts';
import { redirect } from '../state/navigation.ts';
import { HOME, type Route } from '../state/route.ts';
import { t } from '../text/t.ts';
import { Confirm } from '../ui/dialog.tsx';
import { ask } from '../worker/connection.ts';

export async function deleteGroup(group: string, next: Route = HOME): Promise<void> {
  await ask('deleteGroup', { group });
  forgetDraft(group);
  await liveApp.refresh();
  redirect(next);
}

export function ConfirmDelete({ group, onClose }: { group: GroupView; onClose: () => void }): JSX.Element {
  const title = t(group.partner ? 'deletePairTitle' : 'deleteTitle');
  const isMember = !group.partner && group.standing.state === 'member';
  return (
    <Confirm title={title} verb={t('deleteVerb')} act={() => deleteGroup(group.id)} onClose={onClose}>
      <p>{t(group.partner ? 'deletePairText' : 'deleteText')}</p>
      {isMember && <p>{t(group.role === 'owner' ? 'deleteAsOwner' : 'deleteAsMember')}</p>}
    </Confirm>
  );
}
