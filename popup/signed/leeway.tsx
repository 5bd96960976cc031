import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSetting } from '../state/use-setting.ts';
import { locale, t } from '../text/t.ts';
import { Select } from '../ui/choices.tsx';
import { Problem } from '../ui/form.tsx';
import { ask } from '../worker/connection.ts';

const CHOICES = [0, 60, 300, 900, 3600];

function labelOf(seconds: number): string {
  if (seconds === 0) return t('verifyLeewayNone');
  return (seconds / 60).toLocaleString(locale, { style: 'unit', unit: 'minute', unitDisplay: 'long' });
}

export function Leeway({ seconds, onSaved }: { seconds: number; onSaved: () => void }): JSX.Element {
  const [stored, setStored] = useState(seconds);
  const { value, choose, problem } = useSetting(stored, async (chosen) => {
    await ask('setLeeway', { seconds: chosen });
    setStored(chosen);
    onSaved();
  });
  const options = [...new Set([...CHOICES, value])].map((choice) => ({ value: choice, label: labelOf(choice) }));
  return (
    <div class="field">
      <Select label={t('verifyLeeway')} value={value} options={options} onChange={choose} />
      <p class="hint">{t('verifyLeewayHint')}</p>
      <Problem text={problem} />
    </div>
  );
}
