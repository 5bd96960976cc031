import type { JSX } from 'preact';
import type { Person } from '../../core/api/views.ts';
import { Avatar } from './avatar.tsx';
import { CopyButton } from './copy-button.tsx';

export function Address({ person }: { person: Person }): JSX.Element {
  return (
    <div class="card row">
      <Avatar seed={person.address} name={person.name} />
      <code class="lines address">{person.address}</code>
      <CopyButton text={person.address} />
    </div>
  );
}
