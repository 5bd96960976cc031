import { ChevronRight, type LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { type Route, routeHash } from '../state/route.ts';

interface Props {
  icon: LucideIcon;
  to: Route;
  label: string;
  hint: string;
}

/** A line in a card that leads to another screen. */
export function LinkRow({ icon: Icon, to, label, hint }: Props): JSX.Element {
  return (
    <a class="row" href={routeHash(to)}>
      <Icon />
      <span class="lines">
        <span>{label}</span>
        <span class="hint">{hint}</span>
      </span>
      <ChevronRight />
    </a>
  );
}
