import { Users } from 'lucide-preact';
import type { JSX } from 'preact';
import { initial } from '../text/names.ts';

const PATTERNS = [
  'M0 20h40v20H0z',
  'M0 0h20v20H0zM20 20h20v20H20z',
  'M0 0h40L20 20zM0 40h40L20 20z',
  'M0 4h40v6H0zM0 17h40v6H0zM0 30h40v6H0z',
  'M0 40V12a28 28 0 0 1 28 28z',
  'M20 2l18 18-18 18L2 20z',
  'M0 14l20 12 20-12v12L20 38 0 26z',
  'M13 0h14v40H13z',
];

/** FNV-1a. A look is an aid to the eye: only the address itself proves who someone is. */
function hash(seed: string): number {
  let value = 0x811c9dc5;
  for (let index = 0; index < seed.length; index++) value = Math.imul(value ^ seed.charCodeAt(index), 0x01000193);
  // Once more, or the last character would hardly reach the high bits.
  return Math.imul(value ^ (value >>> 15), 0x85ebca6b) >>> 0;
}

export function hueOf(seed: string): number {
  return (hash(seed) % 24) * 15;
}

interface Props {
  /** A person's address or a group's id. */
  seed: string;
  name: string;
  shape?: 'person' | 'group';
  size?: 'small' | 'medium' | 'large';
  /** A checked WebP, in base64. */
  picture?: string | null;
}

export function Avatar({ seed, name, shape = 'person', size = 'medium', picture }: Props): JSX.Element {
  const bits = hash(seed);
  return (
    <span class={`avatar ${shape} ${size}`} style={{ '--hue': hueOf(seed) }} aria-hidden="true">
      <svg class="pattern" viewBox="0 0 40 40" aria-hidden="true">
        <path d={PATTERNS[(bits >>> 16) % PATTERNS.length]} transform={`rotate(${(bits >>> 29) * 45} 20 20)`} />
      </svg>
      {/* Drawn by the style sheet, so that the letter is never copied along with a message. */}
      {name ? <span data-initial={initial(name)} /> : <Users />}
      {picture && <img src={`data:image/webp;base64,${picture}`} alt="" draggable={false} />}
    </span>
  );
}
