import { ListPlus, Paperclip, Tag, Waypoints } from 'lucide-preact';
import type { ComponentType, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { NodeType } from '../../core/api/workspace.ts';
import type { NodeSession } from '../../core/nodes/doc/session.ts';
import { readFacts } from '../../core/nodes/doc/summary.ts';
import { NODE_ID } from '../../core/nodes/limits.ts';
import type { LabelType } from '../../core/workspace/labels.ts';
import { ViewFrame } from '../group/frame.tsx';
import type { ViewProps } from '../group/open-group.ts';
import { useNode, useNodeChanges } from '../nodes/use-node.ts';
import { useModule } from '../state/use-module.ts';
import { t } from '../text/t.ts';
import { Button } from '../ui/button.tsx';
import { Awaiting } from '../ui/load-failure.tsx';
import { Loading, Notice } from '../ui/notice.tsx';
import { Absent, Typeless } from './absent.tsx';
import { AddFilesButton, AddingTray, DropZone } from './add-files.tsx';
import { Backlinks } from './backlinks.tsx';
import { FolderContents } from './folder.tsx';
import { WorkspaceFrame } from './frame.tsx';
import { isKnownType } from './kinds.ts';
import { loadPageBody } from './loaders.ts';
import { NodeFiles } from './node-files.tsx';
import { NodeHead } from './node-head.tsx';
import { NodeNotices } from './node-notices.tsx';
import { Properties, PropertyDialog } from './properties.tsx';
import { Bearers, RelationDialog, Relations } from './relations.tsx';
import type { Shown } from './shown.ts';
import { TaskList } from './task-list.tsx';
import type { InWorkspace } from './use-workspace.ts';

function Page({ space, node, writable }: Shown): JSX.Element {
  const PageBody = useModule(loadPageBody)?.PageBody;
  return PageBody ? <PageBody group={space.group} node={node} writable={writable} /> : <Loading />;
}

/** What was in a folder went to the trash with it, or has moved up. */
const Folder = ({ space, node, facts, writable }: Shown): JSX.Element | null =>
  facts.trashed ? null : <FolderContents space={{ ...space, writable }} folder={node.node} />;

const Unknown = ({ facts }: Shown): JSX.Element | null => (facts.type ? <Notice text={t('nodeNewerType')} /> : null);

const BODIES: Record<NodeType, ComponentType<Shown>> = {
  page: Page,
  tasks: TaskList,
  folder: Folder,
  file: NodeFiles,
  tag: Bearers,
  relation: Bearers,
};

function Additions(shown: Shown): JSX.Element {
  const [adding, setAdding] = useState<LabelType | 'property' | null>(null);
  const close = (): void => setAdding(null);
  const files = { group: shown.node.group, to: { node: shown.node.node } };
  return (
    <>
      {shown.facts.type !== 'folder' && <DropZone {...files} />}
      <AddingTray {...files} />
      <div class="tool-row additions">
        <Button look="quiet" small icon={Tag} onClick={() => setAdding('tag')}>
          {t('tagAdd')}
        </Button>
        <Button look="quiet" small icon={ListPlus} onClick={() => setAdding('property')}>
          {t('propertyAdd')}
        </Button>
        <Button look="quiet" small icon={Waypoints} onClick={() => setAdding('relation')}>
          {t('relationAdd')}
        </Button>
        <AddFilesButton {...files} look="quiet" icon={Paperclip} label={t('attach')} />
      </div>
      {adding === 'property' ? (
        <PropertyDialog {...shown} onClose={close} />
      ) : (
        adding && <RelationDialog {...shown} type={adding} onClose={close} />
      )}
    </>
  );
}

function Opened({ space, node }: InWorkspace & { node: NodeSession }): JSX.Element {
  useNodeChanges(node);
  const facts = readFacts(node.doc);
  const shown = { space, node, facts, writable: space.writable && !node.damaged && !facts.trashed };
  if (!facts.type && !node.damaged) return <Typeless {...shown} />;
  if (facts.deleted) return <NodeNotices {...shown} />;
  const Body = isKnownType(facts.type) ? BODIES[facts.type] : Unknown;
  return (
    <>
      <NodeHead {...shown} />
      <NodeNotices {...shown} />
      <Body {...shown} />
      <Properties {...shown} />
      <Relations {...shown} />
      {Body !== NodeFiles && <NodeFiles {...shown} />}
      {shown.writable && <Additions {...shown} />}
      <Backlinks space={space} id={node.node} />
    </>
  );
}

function NodeScreen({ group, id, retry }: Pick<ViewProps, 'group'> & { id: string; retry: () => void }): JSX.Element {
  const { node, error } = useNode(group.id, id);
  // Most nodes are pages, so the editor loads while the node does.
  useModule(loadPageBody);
  return (
    <WorkspaceFrame group={group} part={id}>
      {(space) => (node ? <Opened space={space} node={node} /> : <Awaiting error={error} retry={retry} />)}
    </WorkspaceFrame>
  );
}

export function Pane({ group, part = '' }: ViewProps): JSX.Element {
  const [tries, setTries] = useState(0);
  if (NODE_ID.test(part))
    return <NodeScreen key={part + tries} group={group} id={part} retry={() => setTries(tries + 1)} />;
  return (
    <ViewFrame group={group}>
      <Absent />
    </ViewFrame>
  );
}
