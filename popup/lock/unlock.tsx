import './lock.css';
import { LockKeyhole } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { MAX_PASSPHRASE_LENGTH } from '../../core/api/lock.ts';
import { liveApp } from '../state/app.ts';
import { redirect } from '../state/navigation.ts';
import { HOME } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox } from '../ui/choices.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';

function Forgotten({ onClose }: { onClose: () => void }): JSX.Element {
  const [understood, setUnderstood] = useState(false);
  const [early, setEarly] = useState(false);
  const { run, busy, problem } = useAction();

  function erase(): void {
    setEarly(!understood);
    if (!understood) return;
    run(async () => {
      await ask('eraseLocked', {});
      redirect(HOME);
      await liveApp.refresh();
    });
  }

  return (
    <Dialog title={t('lockForgotTitle')} onClose={onClose}>
      <p>{t('lockForgotText')}</p>
      <p>
        <strong>{t('lockForgotWarning')}</strong>
      </p>
      <Checkbox label={t('lockEraseUnderstood')} checked={understood} onChange={setUnderstood} />
      <Problem text={early && !understood ? t('lockEraseTickFirst') : problem} />
      <div class="buttons">
        <Button onClick={onClose}>{t('cancel')}</Button>
        <Button look="danger" busy={busy} onClick={erase}>
          {t('lockErase')}
        </Button>
      </div>
    </Dialog>
  );
}

export function Unlock(): JSX.Element {
  const [passphrase, setPassphrase] = useState('');
  const [forgotten, setForgotten] = useState(false);
  const { run, clear, busy, problem } = useAction();

  function unlock(): void {
    if (!passphrase) return;
    run(async () => {
      await ask('unlock', { passphrase });
      await liveApp.refresh();
    });
  }

  function type(text: string): void {
    clear();
    setPassphrase(text);
  }

  return (
    <main class="shell">
      <div class="scroll">
        <div class="welcome unlock">
          <div class="greeting">
            <span class="padlock">
              <LockKeyhole />
            </span>
            <h1>{t('lockLockedTitle')}</h1>
            <p>{t('lockLockedText')}</p>
          </div>
          <Form onSubmit={unlock}>
            <Field
              label={t('lockPassphrase')}
              value={passphrase}
              onInput={type}
              maxLength={MAX_PASSPHRASE_LENGTH}
              problem={problem}
              secret
              focus
            />
            <div class="stack tight">
              <Button look="primary" busy={busy} submit>
                {busy ? t('lockUnlocking') : t('lockUnlock')}
              </Button>
              <Button look="quiet" onClick={() => setForgotten(true)}>
                {t('lockForgot')}
              </Button>
            </div>
          </Form>
        </div>
      </div>
      {forgotten && <Forgotten onClose={() => setForgotten(false)} />}
    </main>
  );
}
