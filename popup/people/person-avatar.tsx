import type { JSX } from 'preact';
import type { Person } from '../../core/api/views.ts';
import { Avatar } from '../ui/avatar.tsx';

interface Props {
  group: string;
  person: Person;
  size?: 'small' | 'medium' | 'large';
}

export function PersonAvatar({ person, size = 'small' }: Props): JSX.Element {
  return <Avatar seed={person.address} name={person.name} size={size} />;
}
