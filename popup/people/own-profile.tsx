import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Person } from '../../core/api/views.ts';
import { Fault } from '../../core/errors.ts';
import { MAX_ABOUT_LENGTH, MAX_NAME_LENGTH } from '../../core/limits.ts';
import { liveApp } from '../state/app.ts';
import { useRemembered } from '../state/remembered.ts';
import { useAction } from '../state/use-action.ts';
import { useFetched } from '../state/use-fetched.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Field, Form } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';
import { OwnPicture } from './own-picture.tsx';

export function OwnProfile({ me }: { me: Person | null }): JSX.Element {
  const card = useFetched(() => ask('ownCard', {}));
  const [edited, setEdited] = useRemembered('profile/own', {});
  const [saved, setSaved] = useState(false);
  const { run, busy, problem } = useAction();
  const name = edited.name ?? me?.name ?? '';

  function edit(changes: typeof edited): void {
    setEdited({ ...edited, ...changes });
    setSaved(false);
  }

  function save(): void {
    run(async () => {
      if (!name.trim()) throw new Fault('name-needed');
      await ask('setName', { name });
      if (edited.description !== undefined) await ask('setAbout', { about: edited.description });
      await Promise.all([liveApp.refresh(), card.refresh()]);
      setEdited({});
      setSaved(true);
    });
  }

  return (
    <Form onSubmit={save}>
      {me && <OwnPicture me={me} picture={card.value.value?.picture ?? null} />}
      <Field
        label={t('yourName')}
        value={name}
        onInput={(text) => edit({ name: text })}
        maxLength={MAX_NAME_LENGTH}
        problem={problem}
      />
      <Field
        label={t('profileAbout')}
        placeholder={t('profileAboutExample')}
        hint={t('profileShownTo')}
        value={edited.description ?? card.value.value?.about ?? ''}
        onInput={(description) => edit({ description })}
        maxLength={MAX_ABOUT_LENGTH}
      >
        <Button busy={busy} submit>
          <span aria-live="polite">{saved ? t('saved') : t('save')}</span>
        </Button>
      </Field>
    </Form>
  );
}
