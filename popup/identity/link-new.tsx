import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { MAX_PASTE_LENGTH } from '../../core/limits.ts';
import type { ScreenProps } from '../screens/screen.ts';
import { redirect, useReopenHere } from '../state/navigation.ts';
import { HOME } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Field, Form } from '../ui/form.tsx';
import { Loading, Notice } from '../ui/notice.tsx';
import { Page } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { Compare } from './compare.tsx';
import { deviceLabel } from './device-label.ts';
import { ReplacesAddress } from './replaces-address.tsx';
import { useDevices } from './use-devices.ts';

function CodeForm({ failed }: { failed: boolean }): JSX.Element {
  const [text, setText] = useState('');
  const { run, clear, busy, problem } = useAction();
  function type(next: string): void {
    clear();
    setText(next);
  }
  return (
    <Form onSubmit={() => run(() => ask('askLink', { text, label: deviceLabel() }))}>
      {failed && <Notice tone="warning" text={t('faultPairingOver')} />}
      <Field
        label={t('linkCode')}
        hint={t('linkCodeHint')}
        value={text}
        onInput={type}
        maxLength={MAX_PASTE_LENGTH}
        problem={problem}
        rows={4}
        code
        focus
      />
      <Button look="primary" busy={busy} submit>
        {t('linkVerb')}
      </Button>
    </Form>
  );
}

/** The part `begun` tells this link's outcome from that of an earlier one. */
export function LinkThisBrowser({ app, part }: ScreenProps): JSX.Element {
  const devices = useDevices().value.value;
  const pairing = devices?.pairing?.side === 'new' ? devices.pairing : null;
  const comparing = pairing && 'words' in pairing ? pairing : null;
  const linked = part === 'begun' && pairing?.step === 'linked';
  useEffect(() => {
    if (linked) redirect(HOME);
    else if (comparing) redirect({ screen: 'link', part: 'begun' });
  }, [linked, comparing === null]);
  useReopenHere(part);
  return (
    <Page title={t('linkThisBrowser')} back={{ screen: 'recover' }}>
      {!linked && <ReplacesAddress app={app} />}
      {!devices || linked ? (
        <Loading />
      ) : comparing ? (
        <Compare pairing={comparing} />
      ) : (
        <CodeForm failed={part === 'begun'} />
      )}
    </Page>
  );
}
