import browser from 'webextension-polyfill';
import { subjectOf } from '../../core/alerts/ids.ts';

/** A tab at the list, the inbox or a conversation. Any other may hold a form or a long task, and is left alone. */
const FREE_TAB = /\?tab(?:#\/(?:inbox|group\/\w+(?:\?.*)?)?)?$/;

function hashOf(id: string): string {
  const subject = subjectOf(id);
  if (subject.kind === 'message') return `#/group/${subject.group}?channel=${subject.channel}&message=${subject.key}`;
  return subject.kind === 'request' ? '#/inbox' : '#/';
}

/** Shows what the notification with this id is about, in a tab of the app that is open already or else in a new one. */
export async function openSubject(id: string): Promise<void> {
  const app = browser.runtime.getURL('popup/index.html?tab');
  const url = app + hashOf(id);
  const open = await browser.runtime.getContexts({ contextTypes: ['TAB'] });
  const free = open.find(({ documentUrl = '' }) => documentUrl.startsWith(app) && FREE_TAB.test(documentUrl));
  const opening = free ? browser.tabs.update(free.tabId, { url, active: true }) : browser.tabs.create({ url });
  // On a Mac, the browser may be running with no window.
  const tab = await opening.catch(() => undefined);
  if (tab?.windowId === undefined) await browser.windows.create({ url });
  else await browser.windows.update(tab.windowId, { focused: true });
}
