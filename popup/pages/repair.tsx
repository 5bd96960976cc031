import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { VersionPlace } from '../../core/api/nodes.ts';
import type { NodeSession } from '../../core/nodes/doc/session.ts';
import { useAction } from '../state/use-action.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox, Select } from '../ui/choices.tsx';
import { Problem } from '../ui/form.tsx';

interface Props {
  node: NodeSession;
  /** Nothing while the version is loading. */
  place: VersionPlace | undefined;
  /** Everyone who has changed the node, by address. */
  authors: { value: string; label: string }[];
  onRestored: () => void;
}

/** For admins: all of a version in a new document, whatever has become of the present one. */
export function Repair({ node, place, authors, onRestored }: Props): JSX.Element {
  const [by, setBy] = useState('');
  const [earlierToo, setEarlierToo] = useState(false);
  const { run, busy, problem } = useAction();

  async function repair(from: VersionPlace): Promise<void> {
    await node.save();
    await node.restore({ ...from, ...(by && { undo: { by, earlierToo } }) });
    onRestored();
  }

  return (
    <div class="stack tight">
      {authors.length > 1 && (
        <Select
          label={t('pagesRepairWithout')}
          value={by}
          options={[{ value: '', label: t('pagesEveryone') }, ...authors]}
          onChange={setBy}
        />
      )}
      {by && (
        <Checkbox
          label={t('pagesRepairEarlier')}
          hint={t('pagesRepairEarlierHint')}
          checked={earlierToo}
          onChange={setEarlierToo}
        />
      )}
      <Button look="primary" busy={busy || !place} onClick={() => place && run(() => repair(place))}>
        {t('pagesRepair')}
      </Button>
      <p class="hint" role="status">
        {t(busy ? 'nodeRestoring' : 'pagesRepairHint')}
      </p>
      <Problem text={problem} />
    </div>
  );
}
