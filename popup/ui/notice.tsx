import { Info, LoaderCircle, type LucideIcon, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { t } from '../text/t.ts';

interface NoticeProps {
  tone?: 'info' | 'warning';
  icon?: LucideIcon;
  title?: string;
  text: string;
  /** What can be done about it. */
  children?: ComponentChildren;
}

export function Notice({ tone = 'info', icon, title, text, children }: NoticeProps): JSX.Element {
  const Icon = icon ?? (tone === 'info' ? Info : TriangleAlert);
  return (
    <div class={`notice ${tone}`}>
      <Icon />
      <p role={tone === 'info' ? 'status' : 'alert'}>
        {title && <strong>{title}</strong>}
        {text}
      </p>
      {children}
    </div>
  );
}

/** Fills a pane that has nothing else to show. */
export function Placeholder({ icon: Icon = Info, tone = 'info', title, text, children }: NoticeProps): JSX.Element {
  return (
    <div class={`placeholder ${tone}`}>
      <span class="emblem">
        <Icon />
      </span>
      <div role={tone === 'info' ? 'status' : 'alert'}>
        <h2>{title}</h2>
        <p>{text}</p>
      </div>
      {children}
    </div>
  );
}

/** Fades in late, so that a quick load shows no flash. */
export function Loading(): JSX.Element {
  return (
    <div class="placeholder loading" role="status" aria-label={t('loading')}>
      <LoaderCircle />
    </div>
  );
}
