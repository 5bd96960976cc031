import { LogIn, Plus, Settings } from 'lucide-preact';
import type { JSX } from 'preact';
import type { AppView } from '../../core/api/views.ts';
import { Fault } from '../../core/errors.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { liveApp } from '../state/app.ts';
import { navigate } from '../state/navigation.ts';
import { forget, useRemembered } from '../state/remembered.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Field, Form } from '../ui/form.tsx';
import { OpenInTabButton } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';

export function Welcome({ app }: { app: AppView }): JSX.Element {
  const [name, setName] = useRemembered('yourName', app.me?.name ?? '');
  const { run, clear, problem } = useAction();

  function start(screen: 'new' | 'join'): void {
    run(async () => {
      if (!name.trim()) throw new Fault('name-needed');
      await ask('setName', { name });
      await liveApp.refresh();
      forget('yourName');
      navigate({ screen });
    });
  }

  function type(text: string): void {
    clear();
    setName(text);
  }

  return (
    <>
      <header class="bar bare">
        <IconButton icon={Settings} label={t('settings')} onClick={() => navigate({ screen: 'settings' })} />
        <OpenInTabButton />
      </header>
      <div class="scroll">
        <div class="welcome">
          <div class="greeting">
            <img src="../icons/icon-128.png" alt="" width={64} height={64} />
            <h1>{t('welcomeTitle')}</h1>
            <p>{t('welcomeText')}</p>
          </div>
          <Form onSubmit={() => start('new')}>
            <Field
              label={t('yourName')}
              hint={t('yourNameHint')}
              value={name}
              onInput={type}
              maxLength={MAX_NAME_LENGTH}
              problem={problem}
              focus
            />
            <div class="stack tight">
              <Button look="primary" icon={Plus} submit>
                {t('newGroup')}
              </Button>
              <Button icon={LogIn} onClick={() => start('join')}>
                {t('joinGroup')}
              </Button>
              <Button look="quiet" onClick={() => navigate({ screen: 'recover' })}>
                {t('alreadyUse')}
              </Button>
            </div>
          </Form>
        </div>
      </div>
    </>
  );
}
