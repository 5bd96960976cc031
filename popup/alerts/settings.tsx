import type { JSX } from 'preact';
import type { AlertStyle } from '../../core/api/alerts.ts';
import { liveApp } from '../state/app.ts';
import { useFetched } from '../state/use-fetched.ts';
import { useSetting } from '../state/use-setting.ts';
import { type MessageKey, t } from '../text/t.ts';
import { Select } from '../ui/choices.tsx';
import { Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';

const WORDS: Record<AlertStyle, [label: MessageKey, hint: MessageKey]> = {
  full: ['alertStyleFull', 'alertStyleFullHint'],
  hidden: ['alertStyleHidden', 'alertStyleHiddenHint'],
  off: ['alertStyleOff', 'alertStyleOffHint'],
};

export function NotificationSettings(): JSX.Element {
  const stored = useFetched(() => ask('alertStyle', {}));
  const { value, problem, choose } = useSetting(stored.value.value ?? 'full', (style) =>
    ask('setAlertStyle', { style }).then(stored.refresh),
  );
  const options = Object.entries(WORDS).map(([style, [label]]) => ({ value: style as AlertStyle, label: t(label) }));
  const paused = value !== 'off' && liveApp.value.value?.presence === 'busy';
  return (
    <div class="field">
      <Select label={t('alertStyle')} value={value} options={options} onChange={choose} />
      <p class="hint" aria-live="polite">
        {t(paused ? 'alertStyleBusyHint' : WORDS[value][1])}
      </p>
      <Problem text={problem} />
    </div>
  );
}
