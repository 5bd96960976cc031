import { useMemo } from 'preact/hooks';
import type { NodeView } from '../../core/api/nodes.ts';
import type { GroupView } from '../../core/api/views.ts';
import { type Places, pathTo, placeNodes } from '../../core/workspace/tree.ts';
import { isActive } from '../group/rights.ts';
import { useCatalogue } from '../nodes/use-catalogue.ts';
import { locale } from '../text/t.ts';
import { kindOf, titleOf } from './kinds.ts';

/** A group's nodes, as the parts of its screens share them. */
export interface Workspace {
  group: GroupView;
  writable: boolean;
  /** Most recently changed first. */
  all: NodeView[];
  /** Those that are not in the trash. */
  live: NodeView[];
  /** In no list but an admin's. */
  typeless: NodeView[];
  byId: ReadonlyMap<string, NodeView>;
  places: Places;
  reading: boolean;
  refresh: () => Promise<void>;
}

export interface InWorkspace {
  space: Workspace;
}

export function useWorkspace(group: GroupView): { space: Workspace | null; error: unknown; retry: () => void } {
  const { value, error, refresh } = useCatalogue(group.id);
  const listed = value.value;
  const sorted = useMemo(
    () =>
      listed && {
        all: listed.nodes,
        live: listed.nodes.filter(({ trashed }) => !trashed),
        typeless: listed.typeless,
        byId: new Map(listed.nodes.map((node) => [node.id, node])),
        places: placeNodes(listed.nodes),
        reading: listed.reading,
      },
    [listed],
  );
  return {
    space: sorted && { ...sorted, group, refresh, writable: isActive(group) },
    error: error.value,
    retry: refresh,
  };
}

const collator = new Intl.Collator(locale, { numeric: true });

export const byTitle = (a: NodeView, b: NodeView): number => collator.compare(titleOf(a), titleOf(b));

export const ofType = ({ live }: Workspace, type: string): NodeView[] => live.filter((node) => node.type === type);

/** The view in which a node is found. */
export const viewOf = ({ places }: Workspace, id: string, type: string): string =>
  pathTo(places, id).length > 0 ? 'files' : kindOf(type).view;
