import type { JSX } from 'preact';
import { useModule } from '../state/use-module.ts';
import { loadHistory } from './loaders.ts';
import type { Shown } from './shown.ts';

export function HistoryDialog({ space, node, writable, onClose }: Shown & { onClose: () => void }): JSX.Element | null {
  const NodeHistory = useModule(loadHistory)?.NodeHistory;
  return NodeHistory ? <NodeHistory group={space.group} node={node} writable={writable} onClose={onClose} /> : null;
}
