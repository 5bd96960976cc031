import { Pencil } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { GroupView } from '../../core/api/views.ts';
import { MAX_DESCRIPTION_LENGTH, MAX_NAME_LENGTH } from '../../core/limits.ts';
import { isActive } from '../group/rights.ts';
import { ConversationAvatar } from '../inbox/conversation-avatar.tsx';
import { useReopenHere } from '../state/navigation.ts';
import { forget, recall, useRemembered } from '../state/remembered.ts';
import { useAction } from '../state/use-action.ts';
import { groupName } from '../text/groups.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { ask } from '../worker/connection.ts';

function EditProfile({ group, onClose }: { group: GroupView; onClose: () => void }): JSX.Element {
  // A field that was not touched follows the group, so that saving does not undo someone else's edit.
  const [edit, setEdit] = useRemembered(`profile/${group.id}`, {});
  const [tried, setTried] = useState(false);
  const { run, busy, problem } = useAction();
  const { name = group.name, description = group.description } = edit;
  useReopenHere();

  function save(): void {
    setTried(true);
    if (name.trim()) run(() => ask('editProfile', { group: group.id, name, description }).then(onClose));
  }

  return (
    <Dialog title={t('editProfileTitle')} onClose={onClose}>
      <Form onSubmit={save}>
        <Field
          label={t('groupName')}
          value={name}
          onInput={(text) => setEdit({ ...edit, name: text })}
          maxLength={MAX_NAME_LENGTH}
          problem={tried && !name.trim() ? t('groupNameNeeded') : null}
        />
        <Field
          label={t('description')}
          value={description}
          onInput={(text) => setEdit({ ...edit, description: text })}
          maxLength={MAX_DESCRIPTION_LENGTH}
          rows={4}
        />
        <Problem text={problem} />
        <div class="buttons">
          <Button onClick={onClose}>{t('cancel')}</Button>
          <Button look="primary" busy={busy} submit>
            {t('save')}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

export function Profile({ group }: { group: GroupView }): JSX.Element {
  const [editing, setEditing] = useState(() => isActive(group) && recall(`profile/${group.id}`) !== undefined);

  function stopEditing(): void {
    forget(`profile/${group.id}`);
    setEditing(false);
  }

  return (
    <>
      <div class="profile">
        <ConversationAvatar group={group} size="large" />
        <h2 dir="auto">{groupName(group)}</h2>
        {!group.partner && group.description && <p dir="auto">{group.description}</p>}
        {!group.partner && isActive(group) && (
          <Button look="quiet" small icon={Pencil} onClick={() => setEditing(true)}>
            {t('editProfile')}
          </Button>
        )}
      </div>
      {!group.partner && group.profileDamaged && <Notice tone="warning" text={t('profileDamaged')} />}
      {editing && <EditProfile group={group} onClose={stopEditing} />}
    </>
  );
}
