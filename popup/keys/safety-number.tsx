import { BadgeCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { KeyView } from '../../core/api/keychain.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Confirm } from '../ui/dialog.tsx';
import { Problem } from '../ui/form.tsx';
import { Section } from '../ui/page.tsx';
import { ask } from '../worker/connection.ts';
import { liveKeys } from './live-keys.ts';

function Digits({ view }: { view: KeyView }): JSX.Element {
  return (
    <p class="safety-number" dir="ltr">
      {view.safetyNumber}
    </p>
  );
}

export function SafetyNumber({ view }: { view: KeyView }): JSX.Element {
  const [asking, setAsking] = useState(false);
  const { run, busy, problem } = useAction();
  const mark = (checked: boolean): Promise<void> => ask('markKey', { id: view.id, checked }).then(liveKeys.refresh);
  const contactHint = view.checked ? t('keysSafetyDone') : t('keysSafetyContact');

  return (
    <Section title={t('keysSafety')} hint={view.hasSecret ? t('keysSafetyOwn') : contactHint}>
      <Digits view={view} />
      {(view.checked || !view.hasSecret) && (
        <Button
          look={view.checked ? 'plain' : 'primary'}
          icon={view.checked ? undefined : BadgeCheck}
          busy={busy}
          onClick={() => (view.checked ? run(() => mark(false)) : setAsking(true))}
        >
          {view.checked ? t('keysUncheck') : t('keysCheck')}
        </Button>
      )}
      <Problem text={problem} />
      {asking && (
        <Confirm
          title={t('keysCompareTitle')}
          verb={t('keysTheyMatch')}
          harmless
          act={() => mark(true)}
          onClose={() => setAsking(false)}
        >
          <p>{t('keysCompareText')}</p>
          <Digits view={view} />
          <p class="hint">{t('keysCompareOther')}</p>
          <code class="key-fingerprint">{view.fingerprint}</code>
        </Confirm>
      )}
    </Section>
  );
}
