import { Trash2 } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { trashOf } from '../../core/workspace/tree.ts';
import { ViewFrame } from '../group/frame.tsx';
import type { ViewProps } from '../group/open-group.ts';
import { groupRoute, routeHash } from '../state/route.ts';
import { isolate } from '../text/names.ts';
import { t } from '../text/t.ts';
import { Awaiting } from '../ui/load-failure.tsx';
import { justTrashed, putBack } from './acts.ts';
import { EveryNode, offersEveryNode } from './every-node.tsx';
import { titleOf } from './kinds.ts';
import { Trash } from './trash.tsx';
import { UndoBar } from './undo-bar.tsx';
import { type InWorkspace, useWorkspace, viewOf, type Workspace } from './use-workspace.ts';

const TRASH = 'trash';

function UndoTrashing({ space }: InWorkspace): JSX.Element | null {
  const node = space.byId.get(justTrashed.value ?? '');
  const dismiss = (): void => {
    justTrashed.value = null;
  };
  useEffect(() => dismiss, []);
  if (!node?.trashed || node.deleted) return null;
  const text = t('nodeTrashed', isolate(titleOf(node)));
  return <UndoBar key={node.id} text={text} undo={() => putBack(space, node.id)} onDone={dismiss} />;
}

export function TrashLink({ space, view }: InWorkspace & { view: string }): JSX.Element | null {
  if (trashOf(space.all).length === 0 && !offersEveryNode(space)) return null;
  return (
    <a class="button quiet small trash-link" href={routeHash(groupRoute(space.group.id, view, { part: TRASH }))}>
      <Trash2 />
      {t('trashTitle')}
    </a>
  );
}

type Props = Pick<ViewProps, 'group' | 'part'> & { children: (space: Workspace) => ComponentChildren };

/** Waits for the group's nodes. Every view in it has the trash as a part. */
export function WorkspaceFrame({ group, part, children }: Props): JSX.Element {
  const { space, error, retry } = useWorkspace(group);
  const open = space?.byId.get(part ?? '');
  return (
    <ViewFrame group={group} within={space && open ? viewOf(space, open.id, open.type) : undefined}>
      {!space ? <Awaiting error={error} retry={retry} /> : part === TRASH ? <Trash space={space} /> : children(space)}
      {space && part === TRASH && <EveryNode space={space} />}
      {space && <UndoTrashing key={part} space={space} />}
    </ViewFrame>
  );
}
