import { Check, Copy } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../text/t.ts';
import { Button } from './button.tsx';

const LABELS = { ready: 'copy', done: 'copied', failed: 'copyFailed' } as const;

export function CopyButton({ text, primary }: { text: string; primary?: boolean }): JSX.Element {
  const [state, setState] = useState<keyof typeof LABELS>('ready');

  useEffect(() => {
    const timer = setTimeout(() => setState('ready'), 2000);
    return () => clearTimeout(timer);
  }, [state]);

  function copy(): void {
    navigator.clipboard.writeText(text).then(
      () => setState('done'),
      () => setState('failed'),
    );
  }

  return (
    <Button look={primary ? 'primary' : 'plain'} small={!primary} icon={state === 'done' ? Check : Copy} onClick={copy}>
      <span aria-live="polite">{t(LABELS[state])}</span>
    </Button>
  );
}
