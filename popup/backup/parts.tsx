import { Maximize2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { openInTab } from '../state/navigation.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import type { Progress } from './job.ts';

export function ProgressBar({ progress, onCancel }: { progress: Progress; onCancel: () => void }): JSX.Element {
  const id = useId();
  const { label, share } = progress;
  return (
    <div class="stack tight backup-progress">
      <p id={id} role="status">
        {label}
      </p>
      {share === null ? (
        <progress aria-labelledby={id} key="waiting" />
      ) : (
        <progress aria-labelledby={id} value={share} />
      )}
      <p class="hint">{t('backupKeepOpen')}</p>
      <Button onClick={onCancel}>{t('cancel')}</Button>
    </div>
  );
}

/** A popup closes at a file dialog, or at any click outside it. */
export function ContinueInTab(): JSX.Element {
  return (
    <Button look="primary" icon={Maximize2} onClick={openInTab}>
      {t('backupContinueInTab')}
    </Button>
  );
}
