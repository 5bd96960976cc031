import type { JSX } from 'preact';
import type { Person } from '../../core/api/views.ts';
import { shortAddress } from '../text/names.ts';
import { Avatar } from '../ui/avatar.tsx';

/** With `whole`, all of the address, for someone whom the user has yet to trust. */
export function PersonLine({ person, whole }: { person: Person; whole?: boolean }): JSX.Element {
  return (
    <>
      <Avatar seed={person.address} name={person.name} />
      <span class="lines">
        <strong class="clip">
          <bdi>{person.name}</bdi>
        </strong>
        <code class={whole ? 'hint address' : 'hint'}>{whole ? person.address : shortAddress(person.address)}</code>
      </span>
    </>
  );
}
