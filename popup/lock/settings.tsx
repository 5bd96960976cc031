import { KeyRound, LockKeyhole, LockKeyholeOpen, ShieldCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LockView } from '../../core/api/lock.ts';
import { useAction } from '../state/use-action.ts';
import { useSetting } from '../state/use-setting.ts';
import { plural, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/choices.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Problem } from '../ui/form.tsx';
import { LoadFailure } from '../ui/load-failure.tsx';
import { Loading, Notice } from '../ui/notice.tsx';
import { Page, Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { PassphraseForm } from './passphrase-form.tsx';
import { liveLock } from './state.ts';

const IDLE_MINUTES = [1, 5, 15, 60, 480, null];

function idleLabel(minutes: number | null): string {
  if (minutes === null) return t('lockNever');
  return minutes < 60 ? plural('lockMinutes', minutes) : plural('lockHours', minutes / 60);
}

function AutoLock({ stored }: { stored: number | null }): JSX.Element {
  const { value, choose, problem } = useSetting(stored, (minutes) =>
    ask('setAutoLock', { minutes }).then(liveLock.refresh),
  );
  const options = IDLE_MINUTES.map((minutes) => ({ value: minutes, label: idleLabel(minutes) }));
  return (
    <div class="field">
      <Select label={t('lockWhenIdle')} value={value} options={options} onChange={choose} />
      <p class="hint">{t('lockWhenIdleHint')}</p>
      <Problem text={problem} />
    </div>
  );
}

function Off(): JSX.Element {
  return (
    <>
      <p>{t('lockOffText')}</p>
      <Notice tone="warning" text={t('lockNoReset')} />
      <PassphraseForm verb={t('lockTurnOn')} asksNew act={({ passphrase }) => ask('setPassphrase', { passphrase })} />
    </>
  );
}

function On({ lock }: { lock: LockView }): JSX.Element {
  const [step, setStep] = useState<'change' | 'changed' | 'remove' | null>(null);
  const { run, busy, problem } = useAction();
  const close = (): void => setStep(null);
  return (
    <>
      <Notice icon={ShieldCheck} text={step === 'changed' ? t('lockChanged') : t('lockOnText')} />
      <div class="stack tight">
        <Button look="primary" icon={LockKeyhole} busy={busy} onClick={() => run(() => ask('lock', {}))}>
          {t('lockNow')}
        </Button>
        <Problem text={problem} />
      </div>
      <AutoLock stored={lock.autoLockMinutes} />
      <Section title={t('lockPassphrase')}>
        <Button icon={KeyRound} onClick={() => setStep('change')}>
          {t('lockChange')}
        </Button>
        <Button icon={LockKeyholeOpen} onClick={() => setStep('remove')}>
          {t('lockTurnOff')}
        </Button>
      </Section>
      {step === 'change' && (
        <Dialog title={t('lockChange')} onClose={close}>
          <PassphraseForm
            verb={t('lockChange')}
            asksCurrent
            asksNew
            act={({ current, passphrase }) =>
              ask('changePassphrase', { current, passphrase }).then(() => setStep('changed'))
            }
          />
        </Dialog>
      )}
      {step === 'remove' && (
        <Dialog title={t('lockTurnOff')} onClose={close}>
          <p>{t('lockTurnOffText')}</p>
          <PassphraseForm
            verb={t('lockTurnOff')}
            asksCurrent
            act={({ current }) => ask('removePassphrase', { current })}
          />
        </Dialog>
      )}
    </>
  );
}

export function LockSettings(): JSX.Element {
  const lock = liveLock.value.value;
  const error = liveLock.error.value;
  if (!lock && error) return <LoadFailure error={error} retry={liveLock.refresh} />;
  if (!lock || lock.state === 'locked') return <Loading />;
  return (
    <Page title={t('lockTitle')} back={{ screen: 'settings' }}>
      {lock.state === 'off' ? <Off /> : <On lock={lock} />}
    </Page>
  );
}
