import { useEffect, useRef, useState } from 'preact/hooks';
import browser, { type Runtime } from 'webextension-polyfill';
import { PAGE_PORT, type PageCommand, type PageView } from '../../core/api/page.ts';
import { inTab } from '../state/navigation.ts';

const RECONNECT_MS = 300;

/** The tab under the popup. Seen from the app's own tab, it is the one that was in front before. */
async function frontTab(): Promise<number | undefined> {
  if (!inTab) return (await browser.tabs.query({ active: true, currentWindow: true }))[0]?.id;
  const [own, all] = await Promise.all([browser.tabs.getCurrent(), browser.tabs.query({ windowType: 'normal' })]);
  return all.filter(({ id }) => id !== own?.id).sort((a, b) => (b.lastAccessed ?? 0) - (a.lastAccessed ?? 0))[0]?.id;
}

/** Undefined until it is known, and null if there is none. */
export function useFrontTab(): number | null | undefined {
  const [tab, setTab] = useState<number | null>();
  useEffect(() => {
    frontTab().then(
      (id) => setTab(id ?? null),
      () => setTab(null),
    );
  }, []);
  return tab;
}

export interface LivePage {
  view: PageView | null;
  setBadges(badges: boolean): void;
}

/** Follows what has been found in a tab: all of it, or one block in full. */
export function usePage(tab: number, block: string | null): LivePage {
  const [view, setView] = useState<PageView | null>(null);
  const port = useRef<Runtime.Port | null>(null);
  const send = (command: PageCommand): void => port.current?.postMessage(command);

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function connect(): void {
      port.current = browser.runtime.connect({ name: PAGE_PORT });
      port.current.onMessage.addListener((next) => setView(next as PageView));
      port.current.onDisconnect.addListener(() => {
        void browser.runtime.lastError;
        port.current = null;
        timer = setTimeout(connect, RECONNECT_MS);
      });
      send({ watch: tab, block });
    }
    connect();
    return () => {
      clearTimeout(timer);
      port.current?.disconnect();
    };
  }, [tab, block]);

  return { view, setBadges: (badges) => send({ badges }) };
}
