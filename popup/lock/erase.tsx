import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { liveApp } from '../state/app.ts';
import { redirect } from '../state/navigation.ts';
import { HOME } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox } from '../ui/choices.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';

/** The way out of a profile that cannot be opened. `text` says why it cannot. */
export function EraseDialog({ text, onClose }: { text: string; onClose: () => void }): JSX.Element {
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
      <p>{text}</p>
      <p>
        <strong>{t('lockForgotWarning')}</strong> {t('lockEraseKeys')}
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
