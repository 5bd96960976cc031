import type { JSX } from 'preact';
import type { GroupView } from '../../core/api/views.ts';

export function ExportHistory(_: { group: GroupView }): JSX.Element | null {
  return null;
}
