import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { GroupView } from '../../core/api/views.ts';
import { route } from '../state/navigation.ts';
import { groupRoute, MAIN_VIEW, routeHash } from '../state/route.ts';
import { t } from '../text/t.ts';
import { isChat, OVERVIEW, OVERVIEW_TAB, tabsOf, viewFor } from './views.ts';

/** Each view draws its own tabs, so the one that was pressed goes, and would take the focus with it. */
let hadFocus = false;

function useKeptFocus(): RefObject<HTMLElement | null> {
  const ref = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const tabs = ref.current;
    if (hadFocus && document.activeElement === document.body)
      tabs?.querySelector<HTMLElement>('[aria-current]')?.focus();
    return () => {
      hadFocus = tabs?.contains(document.activeElement) ?? false;
    };
  }, []);
  return ref;
}

export function ViewTabs({ group, within }: { group: GroupView; within: string | undefined }): JSX.Element | null {
  const tabs = tabsOf(group);
  const at = route.value;
  const ref = useKeptFocus();
  if (tabs.length === 1 || at?.screen !== 'group') return null;
  const current = viewFor(group, isChat(at.view) ? MAIN_VIEW : at.view);
  return (
    <nav ref={ref} class="view-tabs" aria-label={t('views')}>
      {[[OVERVIEW, OVERVIEW_TAB] as const, ...tabs].map(([name, { icon: Icon, label }]) => (
        <a
          key={name}
          class={name === MAIN_VIEW && name !== current && group.alerting > 0 ? 'news' : undefined}
          href={routeHash(groupRoute(group.id, name))}
          title={t(label)}
          aria-current={name === current ? 'page' : name === within || undefined}
        >
          <Icon />
          <span>{t(label)}</span>
        </a>
      ))}
    </nav>
  );
}
