import type { JSX } from 'preact';
import type { PairingView } from '../../core/api/identity.ts';
import { useAction } from '../state/use-action.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Problem } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { ask } from '../worker/connection.ts';
import { Words } from './words.tsx';

export function Compare({ pairing }: { pairing: Extract<PairingView, { words: string[] }> }): JSX.Element {
  const { side, step, words, label } = pairing;
  const { run, busy, problem } = useAction();
  return (
    <div class="stack">
      <p>{side === 'old' ? t('compareOnOld', isolate(label)) : t('compareOnNew')}</p>
      <Words words={words} label={t('compareWords')} />
      {side === 'old' && <Notice tone="warning" text={t('compareWarning')} />}
      {step === 'waiting' && <Notice text={t('compareWaiting')} />}
      <Problem text={problem} />
      <div class="buttons">
        <Button onClick={() => run(() => ask('cancelLink', {}))}>{t('cancel')}</Button>
        {step === 'compare' && (
          <Button look="primary" busy={busy} onClick={() => run(() => ask('confirmLink', { words }))}>
            {t('compareMatch')}
          </Button>
        )}
      </div>
    </div>
  );
}
