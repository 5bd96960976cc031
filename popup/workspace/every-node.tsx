import type { JSX } from 'preact';
import { canSetRules } from '../group/rights.ts';
import { t } from '../text/t.ts';
import { Folded } from '../ui/page.tsx';
import { NodeList } from './node-list.tsx';
import type { InWorkspace, Workspace } from './use-workspace.ts';

const FIRST_ROWS = 20;

export const offersEveryNode = ({ group, all, typeless }: Workspace): boolean =>
  canSetRules(group) && all.length + typeless.length > 0;

/** For admins. A member can hide a node from the other lists in many ways, so this one leaves out nothing. */
export function EveryNode({ space }: InWorkspace): JSX.Element | null {
  if (!offersEveryNode(space)) return null;
  const nodes = [...space.typeless, ...space.all];
  return (
    <Folded title={t('nodesMissingTitle')}>
      <div class="stack tight">
        <p class="hint">{t('nodesMissingText')}</p>
        <NodeList space={{ ...space, writable: false }} nodes={nodes} first={FIRST_ROWS} />
      </div>
    </Folded>
  );
}
