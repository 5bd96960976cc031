import { type Signal, signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Person } from '../../core/api/views.ts';
import { Avatar } from '../ui/avatar.tsx';
import { ask } from '../worker/connection.ts';

/** Twice a large group's members, and at most 16 MB. */
const MAX_CACHED = 2000;

/** A picture's name changes with the picture, so nothing here goes stale. */
const cache = new Map<string, Signal<string | null>>();

function pictureOf(group: string, { address, picture }: Person): string | null {
  if (!picture) return null;
  const key = group + picture;
  const cached = cache.get(key);
  if (cached) return cached.value;
  const fetched = signal<string | null>(null);
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, fetched);
  // After a failure the initial shows, until the next drawing asks again.
  ask('card', { group, address }).then(
    (card) => {
      fetched.value = card.picture;
    },
    () => cache.delete(key),
  );
  return fetched.value;
}

interface Props {
  group: string;
  person: Person;
  size?: 'small' | 'medium' | 'large';
}

export function PersonAvatar({ group, person, size = 'small' }: Props): JSX.Element {
  return <Avatar seed={person.address} name={person.name} size={size} picture={pictureOf(group, person)} />;
}
