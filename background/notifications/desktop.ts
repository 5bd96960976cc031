import browser from 'webextension-polyfill';
import type { Desktop } from '../../core/alerts/notifier.ts';
import { report } from '../system.ts';
import { openSubject } from './open.ts';
import { wordsOf } from './words.ts';

export const desktop: Omit<Desktop, 'watched'> = {
  shown: async () => Object.keys(await browser.notifications.getAll()),
  async show(alert) {
    // Firefox refuses every other option.
    const iconUrl = browser.runtime.getURL('icons/icon-128.png');
    await browser.notifications.create(alert.id, { type: 'basic', iconUrl, ...wordsOf(alert) });
  },
  async withdraw(id) {
    await browser.notifications.clear(id);
  },
};

/** Needs no client, so a click that wakes the worker is answered at once. */
export function serveClicks(): void {
  browser.notifications.onClicked.addListener((id) => {
    Promise.all([openSubject(id), desktop.withdraw(id)]).catch(report);
  });
}
