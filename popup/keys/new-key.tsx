import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DEFAULT_CURVE, isWeakCurve } from '../../core/keychain/curve-names.ts';
import { MAX_NAME_LENGTH } from '../../core/limits.ts';
import { redirect } from '../state/navigation.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Field, Form, Problem } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { Folded, Page } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { CurveChoice } from './curve-choice.tsx';
import { liveKeys } from './live-keys.ts';
import { KEYS, keyRoute } from './routes.ts';

export function NewKey(): JSX.Element {
  const [name, setName] = useState('');
  const [curve, setCurve] = useState(DEFAULT_CURVE);
  const { run, busy, problem } = useAction();

  async function create(): Promise<void> {
    const { id } = await ask('generateKey', { curve, name: name.trim() || t('keysDefaultName') });
    await liveKeys.refresh();
    redirect(keyRoute(id));
  }

  return (
    <Page title={t('keysNewTitle')} back={KEYS}>
      <Form onSubmit={() => run(create)}>
        <p class="hint">{t('keysNewHint')}</p>
        <Field
          label={t('keysName')}
          placeholder={t('keysDefaultName')}
          value={name}
          onInput={setName}
          maxLength={MAX_NAME_LENGTH}
          focus
        />
        <Folded title={t('advanced')}>
          <CurveChoice value={curve} onChange={setCurve} />
        </Folded>
        {isWeakCurve(curve) && <Notice tone="warning" text={t('keysWeakText')} />}
        <Notice text={t('keysKeepPrivate')} />
        <Problem text={problem} />
        <Button look="primary" busy={busy} submit>
          {t('keysCreate')}
        </Button>
      </Form>
    </Page>
  );
}
