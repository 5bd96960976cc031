import browser from 'webextension-polyfill';
import type { Errand } from '../../core/api/page.ts';
import { Timer } from '../../core/scheduling.ts';
import { showFindings } from './icon.ts';
import { Tab, type TabHost } from './tab.ts';

/** In `storage.session`: the tabs whose toolbar icon says something, which outlasts the worker. */
const SLOT = 'markedTabs';
const MAX_REMEMBERED = 500;
const ICON_DELAY_MS = 50;

interface Entry {
  tab: Tab;
  holders: number;
  /** Whether a scanner is there to answer. */
  asked?: Promise<boolean>;
}

/** Keeps a `Tab` for as long as a scanner, a badge or a view holds it. */
export class Tabs {
  readonly #host: TabHost;
  readonly #entries = new Map<number, Entry>();
  readonly #marked: Promise<Set<number>>;

  constructor(host: TabHost) {
    this.#host = host;
    this.#marked = browser.storage.session.get(SLOT).then((slots) => new Set((slots[SLOT] as number[]) ?? []));
  }

  /** Holds the tab until `port` closes. */
  hold(id: number, port: browser.Runtime.Port): Tab {
    const entry = this.#entries.get(id) ?? { tab: this.#open(id), holders: 0 };
    this.#entries.set(id, entry);
    entry.holders++;
    port.onDisconnect.addListener(() => {
      // Unless it is read, the browser logs that the page went into its back-forward cache.
      void browser.runtime.lastError;
      if (--entry.holders === 0) this.#entries.delete(id);
    });
    return entry.tab;
  }

  /** Has the tab's scanners report all that this worker has not heard. False if the tab has none. */
  askForReport(id: number): Promise<boolean> {
    const errand: Errand = { errand: 'report' };
    return browser.tabs.sendMessage(id, errand).then(
      () => true,
      () => false,
    );
  }

  /** The same, but once for all the badges of a tab. */
  askOnce(id: number): void {
    const entry = this.#entries.get(id);
    if (entry) entry.asked ??= this.askForReport(id);
  }

  async recheck(): Promise<void> {
    for (const { tab } of this.#entries.values()) tab.recheck();
    const marked = await this.#marked;
    const forgotten = [...marked].filter((id) => !this.#entries.has(id));
    for (const id of forgotten) marked.delete(id);
    await Promise.all(forgotten.map((id) => this.askForReport(id)));
  }

  #open(id: number): Tab {
    const tab = new Tab(this.#host);
    const icon = new Timer(this.#host.clock, () => this.#reflect(id).catch(this.#host.report));
    tab.listeners.add(() => icon.start(ICON_DELAY_MS));
    return tab;
  }

  async #reflect(id: number): Promise<void> {
    const marked = await this.#marked;
    const checks = [...(this.#entries.get(id)?.tab.blocks.values() ?? [])].map(({ check }) => check);
    if (checks.length > 0) marked.add(id);
    else marked.delete(id);
    await Promise.all([
      showFindings(id, checks),
      browser.storage.session.set({ [SLOT]: [...marked].slice(-MAX_REMEMBERED) }),
    ]);
  }
}
