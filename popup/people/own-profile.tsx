import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Person } from '../../core/api/views.ts';
import { Fault } from '../../core/errors.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { liveApp } from '../state/app.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Field, Form } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';

export function OwnProfile({ me }: { me: Person | null }): JSX.Element {
  const [edited, setEdited] = useState<string | null>(null);
  const [saved, setSaved] = useState(false);
  const { run, busy, problem } = useAction();
  const name = edited ?? me?.name ?? '';

  function save(): void {
    run(async () => {
      if (!name.trim()) throw new Fault('name-needed');
      await ask('setName', { name });
      await liveApp.refresh();
      setEdited(null);
      setSaved(true);
    });
  }

  return (
    <Form onSubmit={save}>
      <Field
        label={t('yourName')}
        hint={t('nameAppliesLater')}
        value={name}
        onInput={setEdited}
        maxLength={MAX_NAME_LENGTH}
        problem={problem}
      >
        <Button busy={busy} submit>
          <span aria-live="polite">{saved && edited === null ? t('saved') : t('save')}</span>
        </Button>
      </Field>
    </Form>
  );
}
