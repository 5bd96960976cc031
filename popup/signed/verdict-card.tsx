import { BadgeCheck, CircleHelp, CircleX, TriangleAlert } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { VerdictView } from '../../core/api/signed.ts';
import { useFocus } from '../ui/focus.ts';
import { headlineOf } from './headline.ts';
import { VerdictDetails } from './verdict-details.tsx';

const ICONS = { good: BadgeCheck, neutral: CircleHelp, warning: TriangleAlert, bad: CircleX };

export function VerdictCard({ view, focus }: { view: VerdictView; focus: boolean }): JSX.Element {
  const { text, tone } = headlineOf(view);
  const Icon = ICONS[tone];
  const heading = useFocus<HTMLHeadingElement>(focus);
  useEffect(() => void (focus && heading.current?.scrollIntoView({ block: 'center' })), []);
  return (
    <article class={`verdict ${tone}`}>
      <h2 ref={heading} tabIndex={-1}>
        <Icon />
        {text}
      </h2>
      <VerdictDetails view={view} />
    </article>
  );
}
