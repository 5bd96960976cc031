import { TriangleAlert } from 'lucide-preact';
import type { JSX } from 'preact';
import { explain } from '../text/faults.ts';
import { t } from '../text/t.ts';
import { Button } from './button.tsx';
import { Placeholder } from './notice.tsx';

export function LoadFailure({ error, retry }: { error: unknown; retry: () => void }): JSX.Element {
  return (
    <Placeholder tone="warning" icon={TriangleAlert} title={t('loadFailed')} text={explain(error)}>
      <Button onClick={retry}>{t('tryAgain')}</Button>
    </Placeholder>
  );
}
