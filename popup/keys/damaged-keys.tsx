import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { live } from '../state/live.ts';
import { useAction } from '../state/use-action.ts';
import { plural, t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Problem } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';
import { ask } from '../worker/connection.ts';

const liveCount = live(() => ask('countDamagedKeys', {}));

export function DamagedKeys(): JSX.Element | null {
  const { run, busy, problem } = useAction();
  useEffect(() => void liveCount.refresh(), []);
  const count = liveCount.value.value;
  if (!count) return null;
  return (
    <div class="stack tight">
      <Notice tone="warning" text={plural('keysDamaged', count)} />
      <Button look="quiet" busy={busy} onClick={() => run(() => ask('forgetDamagedKeys', {}).then(liveCount.refresh))}>
        {t('keysForgetDamaged')}
      </Button>
      <Problem text={problem} />
    </div>
  );
}
