import browser, { type Runtime } from 'webextension-polyfill';
import { type Errand, SIGNING_SLOT, type SigningRequest } from '../../core/api/page.ts';
import { MAX_PASTE_LENGTH } from '../../core/limits.ts';
import { report } from '../system.ts';
import { fieldOffer, listen } from './messages.ts';
import { siteOfFrame } from './site.ts';
import { openTab, openWindow } from './window.ts';

const SIGN = 'sign-field';
const INVITE = 'open-invite';
const INVITE_LINK = 'open-invite-link';

/** The one offer of a field that is awaited. Only the user's click or keystroke makes a ticket. */
let awaited: { ticket: string; tab: number } | undefined;

async function askForField(tab: number | undefined, frameId?: number): Promise<void> {
  if (tab === undefined || tab < 0) return openTab('sign');
  awaited = { ticket: crypto.randomUUID(), tab };
  const errand: Errand = { errand: 'offer-field', ticket: awaited.ticket, here: frameId !== undefined };
  const offered = await browser.tabs
    .sendMessage(tab, errand, frameId === undefined ? {} : { frameId })
    .catch(() => false);
  // With no field to read, the text can still be typed in the app.
  if (!offered) await openTab('sign');
}

export function takeFieldOffer(port: Runtime.Port, sender: Runtime.MessageSender): void {
  listen(port, fieldOffer, (offer) => {
    port.disconnect();
    if (offer.ticket !== awaited?.ticket || sender.tab?.id !== awaited.tab) return;
    const request: SigningRequest = {
      ...offer,
      tab: awaited.tab,
      frame: sender.frameId ?? 0,
      site: siteOfFrame(sender),
    };
    awaited = undefined;
    browser.storage.session
      .set({ [SIGNING_SLOT]: request })
      .then(() => openWindow('sign'))
      .catch(report);
  });
}

/** The Join screen fills its field from this slot, which is in memory alone. */
async function openInvite(text: string): Promise<void> {
  await browser.storage.session.set({ code: text.slice(0, MAX_PASTE_LENGTH) });
  await openTab('join');
}

async function createMenus(): Promise<void> {
  const { contextMenus: menus } = browser;
  const invite = browser.i18n.getMessage('menuOpenInvite');
  await menus.removeAll();
  menus.create({ id: SIGN, title: browser.i18n.getMessage('menuSign'), contexts: ['editable'] });
  menus.create({ id: INVITE, title: invite, contexts: ['selection'] });
  menus.create({ id: INVITE_LINK, title: invite, contexts: ['link'], targetUrlPatterns: ['coterie:*'] });
}

export function serveMenus(): void {
  browser.runtime.onInstalled.addListener(() => createMenus().catch(report));
  browser.runtime.onStartup.addListener(() => createMenus().catch(report));
  browser.contextMenus.onClicked.addListener(({ menuItemId, frameId, selectionText, linkUrl }, tab) => {
    if (menuItemId === SIGN) askForField(tab?.id, frameId ?? 0).catch(report);
    else openInvite((menuItemId === INVITE_LINK ? linkUrl : selectionText) ?? '').catch(report);
  });
  browser.commands.onCommand.addListener((command, tab) => {
    if (command === SIGN) askForField(tab?.id).catch(report);
  });
}
