import type { JSX } from 'preact';
import type { GroupSummary } from '../../core/api/views.ts';
import { PersonAvatar } from '../people/person-avatar.tsx';
import { Avatar } from '../ui/avatar.tsx';

interface Props {
  group: GroupSummary;
  size: 'small' | 'medium' | 'large';
}

export function ConversationAvatar({ group: { id, name, partner }, size }: Props): JSX.Element {
  if (partner) return <PersonAvatar group={id} person={partner} size={size} />;
  return <Avatar seed={id} name={name} shape="group" size={size} />;
}
