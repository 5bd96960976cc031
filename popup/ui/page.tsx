import { ArrowLeft, ChevronRight, Maximize2 } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { inTab, navigate, openInTab } from '../state/navigation.ts';
import { HOME, type Route } from '../state/route.ts';
import { t } from '../text/t.ts';
import { IconButton } from './button.tsx';
import { useFocus } from './focus.ts';

/** `news` adds a dot: there is something unread back there. */
export function BackButton({ to = HOME, news }: { to?: Route | undefined; news?: boolean | undefined }): JSX.Element {
  const extra = `${to.screen === 'home' ? 'to-list' : ''}${news ? ' news' : ''}`;
  return <IconButton icon={ArrowLeft} label={t('back')} class={extra} onClick={() => navigate(to)} />;
}

export function OpenInTabButton(): JSX.Element | null {
  return inTab ? null : <IconButton icon={Maximize2} label={t('openInTab')} onClick={openInTab} />;
}

/** Takes the focus, so that a screen reader announces the new screen. A field further down may take it over. */
export function PageHeader({ title, back }: { title: string; back?: Route | undefined }): JSX.Element {
  return (
    <header class="bar">
      <BackButton to={back} />
      <h1 ref={useFocus<HTMLHeadingElement>()} tabIndex={-1} class="clip">
        <bdi>{title}</bdi>
      </h1>
      <OpenInTabButton />
    </header>
  );
}

export function Page(props: { title: string; back?: Route; children: ComponentChildren }): JSX.Element {
  return (
    <>
      <PageHeader title={props.title} back={props.back} />
      <div class="scroll">
        <div class="page">{props.children}</div>
      </div>
    </>
  );
}

export function Section(props: { title: string; hint?: string; children: ComponentChildren }): JSX.Element {
  return (
    <section class="section">
      <h2>{props.title}</h2>
      {props.hint && <p class="hint">{props.hint}</p>}
      {props.children}
    </section>
  );
}

/** Keeps what few people need out of everyone else's way. */
export function Folded({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <details class="folded">
      <summary>
        <ChevronRight />
        {title}
      </summary>
      {children}
    </details>
  );
}
