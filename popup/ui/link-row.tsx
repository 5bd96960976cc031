import { ChevronRight, type LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { type Route, routeHash } from '../state/route.ts';

interface Props {
  icon: LucideIcon;
  to: Route;
  label: string;
  hint: string;
}

/** A line in a card that leads to another screen. */
export function LinkRow({ icon: Icon, to, label, hint }: Props): JSX.Element {
  const id = useId();
  return (
    <a class="row" href={routeHash(to)} aria-labelledby={id} aria-describedby={`${id}-hint`}>
      <Icon />
      <span class="lines">
        <span id={id}>{label}</span>
        <span class="hint" id={`${id}-hint`}>
          {hint}
        </span>
      </span>
      <ChevronRight />
    </a>
  );
}
