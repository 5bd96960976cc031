import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { KeyView } from '../../core/api/keychain.ts';
import { type KeyFormat, takesPassphrase } from '../../core/keychain/format-names.ts';
import { MAX_PASSPHRASE_LENGTH } from '../../core/keychain/limits.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';

interface Props {
  view: KeyView;
  format: KeyFormat;
  save: (passphrase: string | undefined) => Promise<void>;
  onClose: () => void;
}

export function ExportPrivate({ view, format, save, onClose }: Props): JSX.Element {
  const [passphrase, setPassphrase] = useState('');
  const [repeat, setRepeat] = useState('');
  const [tried, setTried] = useState(false);
  const { run, busy, problem } = useAction();
  const differs = passphrase !== '' && passphrase !== repeat;
  const secret = { secret: true, maxLength: MAX_PASSPHRASE_LENGTH };
  const otherFormat = view.formats.private.some(takesPassphrase) ? ` ${t('keysOtherFormat')}` : '';

  function submit(): void {
    setTried(true);
    if (!differs) run(() => save(passphrase || undefined).then(onClose));
  }

  return (
    <Dialog title={t('keysExportPrivateTitle')} onClose={onClose}>
      <Form onSubmit={submit}>
        <p>{view.isIdentity ? t('keysExportIdentityText') : t('keysExportPrivateText')}</p>
        {takesPassphrase(format) ? (
          <Field
            label={t('keysPassphrase')}
            hint={t('keysPassphraseHint')}
            value={passphrase}
            onInput={setPassphrase}
            {...secret}
          />
        ) : (
          <Notice tone="warning" text={t('keysNoPassphrase') + otherFormat} />
        )}
        {passphrase && (
          <Field
            label={t('keysRepeat')}
            value={repeat}
            onInput={setRepeat}
            problem={tried && differs ? t('keysRepeatDiffers') : null}
            {...secret}
          />
        )}
        <Problem text={problem} />
        <Button look={passphrase ? 'primary' : 'danger'} busy={busy} submit>
          {passphrase ? t('keysExportProtected') : t('keysExportUnprotected')}
        </Button>
        <Button onClick={onClose}>{t('cancel')}</Button>
      </Form>
    </Dialog>
  );
}
