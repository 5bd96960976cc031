import { type Signal, signal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import browser from 'webextension-polyfill';
import type { AppView } from '../../core/api/views.ts';
import { MAIN_CHANNEL } from '../../core/log/preface.ts';
import { forget, recall, remember } from './remembered.ts';
import { groupRoute, HOME, parseRoute, type Route, routeHash } from './route.ts';

export const inTab: boolean = new URLSearchParams(location.search).has('tab');
const inToolbar = browser.extension.getViews({ type: 'popup' }).includes(window);

/** Null while a page that was opened with no route waits to learn the last group. */
export const route: Signal<Route | null> = signal(location.hash ? parseRoute(location.hash) : null);

/** The open group's channel, which its route need not name. */
export const shownChannel: Signal<string> = signal(MAIN_CHANNEL);

function show(next: Route): void {
  route.value = next;
  if (inToolbar) forget('form');
}

/** For a form. People close the popup to go and copy something, and expect to come back to it. */
export function useReopenHere(part?: string): void {
  useLayoutEffect(() => {
    if (!inToolbar) return;
    remember('form', location.hash);
    return () => forget('form');
  }, [part]);
}

export function navigate(next: Route): void {
  history.pushState(null, '', routeHash(next));
  show(next);
}

/** For a step that the Back button should not return to. */
export function redirect(next: Route): void {
  history.replaceState(null, '', routeHash(next));
  show(next);
}

export function followAddressBar(): void {
  addEventListener('hashchange', () => show(parseRoute(location.hash)));
}

export function openingRoute(app: AppView): Route {
  const form = inToolbar ? recall('form') : '';
  if (form) return parseRoute(form);
  const last = app.groups.find((group) => group.id === app.lastGroup);
  return last ? groupRoute(last.id) : HOME;
}

export async function openInTab(): Promise<void> {
  forget('form');
  const [at, channel] = [route.peek(), shownChannel.peek()];
  const hash = at?.screen === 'group' && channel !== MAIN_CHANNEL ? routeHash({ ...at, channel }) : location.hash;
  await browser.tabs.create({ url: browser.runtime.getURL(`popup/index.html?tab${hash}`) });
  if (inToolbar) window.close();
}
