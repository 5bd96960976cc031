import { CircleCheck, TriangleAlert } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import type { PairingView } from '../../core/api/identity.ts';
import { redirect, useReopenHere } from '../state/navigation.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { clockTime } from '../text/time.ts';
import { Button } from '../ui/button.tsx';
import { CopyButton } from '../ui/copy-button.tsx';
import { Placeholder } from '../ui/notice.tsx';
import { ask } from '../worker/connection.ts';
import { Compare } from './compare.tsx';

const back = (): void => redirect({ screen: 'devices' });

function Code({ code, until }: { code: string; until: number }): JSX.Element {
  const id = useId();
  const { run } = useAction();
  return (
    <div class="stack">
      <p>{t('linkOfferText')}</p>
      <div class="field">
        <label for={id}>{t('linkCode')}</label>
        <textarea
          id={id}
          class="input code"
          dir="ltr"
          rows={5}
          value={code}
          readOnly
          onFocus={(event) => event.currentTarget.select()}
        />
        <p class="hint">{t('linkOfferUntil', clockTime(until))}</p>
      </div>
      <div class="buttons">
        <Button onClick={() => run(() => ask('cancelLink', {}).then(back))}>{t('cancel')}</Button>
        <CopyButton text={code} primary />
      </div>
    </div>
  );
}

export function LinkAnother({ pairing }: { pairing: PairingView }): JSX.Element {
  useReopenHere();
  if (pairing.step === 'code') return <Code code={pairing.code} until={pairing.until} />;
  if ('words' in pairing) return <Compare pairing={pairing} />;
  const linked = pairing.step === 'linked';
  return (
    <Placeholder
      tone={linked ? 'info' : 'warning'}
      icon={linked ? CircleCheck : TriangleAlert}
      title={t(linked ? 'linkGivenTitle' : 'linkEndedTitle')}
      text={t(linked ? 'linkGivenText' : 'linkEndedText')}
    >
      <Button look="primary" onClick={back}>
        {t('identityDone')}
      </Button>
    </Placeholder>
  );
}
