import type { JSX } from 'preact';
import type { GroupView, MemberView } from '../../core/api/views.ts';

export function About(_: { group: GroupView; member: MemberView }): JSX.Element | null {
  return null;
}
