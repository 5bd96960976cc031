import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { KeyView } from '../../core/api/keychain.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { redirect } from '../state/navigation.ts';
import { useAction } from '../state/use-action.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Confirm, Dialog } from '../ui/dialog.tsx';
import { Field, Form } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';
import { keyName } from './key-row.tsx';
import { liveKeys } from './live-keys.ts';
import { KEYS } from './routes.ts';

interface Props {
  view: KeyView;
  onClose: () => void;
}

export function RenameKey({ view, onClose }: Props): JSX.Element {
  const [name, setName] = useState(view.name);
  const { run, busy, problem } = useAction();

  async function rename(): Promise<void> {
    if (name.trim()) await ask('renameKey', { id: view.id, name }).then(liveKeys.refresh);
    onClose();
  }

  return (
    <Dialog title={t('keysRename')} onClose={onClose}>
      <Form onSubmit={() => run(rename)}>
        <Field label={t('keysName')} value={name} onInput={setName} maxLength={MAX_NAME_LENGTH} problem={problem} />
        <Button look="primary" busy={busy} submit>
          {t('save')}
        </Button>
      </Form>
    </Dialog>
  );
}

export function RemoveKey({ view, onClose }: Props): JSX.Element {
  async function remove(): Promise<void> {
    await ask('removeKey', { id: view.id });
    redirect(KEYS);
    await liveKeys.refresh();
  }

  return (
    <Confirm title={t('keysRemoveTitle', isolate(keyName(view)))} verb={t('keysRemove')} act={remove} onClose={onClose}>
      <p>{view.hasSecret ? t('keysRemoveOwn') : t('keysRemoveContact')}</p>
    </Confirm>
  );
}
