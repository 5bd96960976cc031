import { CircleDashed, History } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { canSetRules } from '../group/rights.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Placeholder } from '../ui/notice.tsx';
import { HistoryDialog } from './history-dialog.tsx';
import type { Shown } from './shown.ts';

export const Absent = (): JSX.Element => (
  <Placeholder icon={CircleDashed} title={t('nodeAbsentTitle')} text={t('nodeAbsentText')} />
);

/** Nothing tells a node whose type has been erased from one whose beginning is still to come. */
export function Typeless(shown: Shown): JSX.Element {
  const { space, node } = shown;
  const [past, setPast] = useState(false);
  if (!space.typeless.some(({ id }) => id === node.node)) return <Absent />;
  const mayRestore = canSetRules(space.group);
  return (
    <Placeholder
      icon={CircleDashed}
      title={t('nodeAbsentTitle')}
      text={t(mayRestore ? 'nodeErasedAdminText' : 'nodeErasedText')}
    >
      {mayRestore && (
        <Button icon={History} onClick={() => setPast(true)}>
          {t('nodeHistory')}
        </Button>
      )}
      {past && <HistoryDialog {...shown} writable={false} onClose={() => setPast(false)} />}
    </Placeholder>
  );
}
