import type { ElementHandle } from 'puppeteer-core';
import { ORIGINS } from '../../scripts/launch.js';
import type { Reader } from './reader.ts';

/** Runs an expression in Firefox's own window, which the driver is allowed to reach. */
async function inFirefoxWindow({ browser }: Reader, expression: string): Promise<unknown> {
  const { connection } = browser.driver as never as { connection: { send(method: string, params: object) } };
  const tree = await connection.send('browsingContext.getTree', { 'moz:scope': 'chrome' });
  const target = { context: tree.result.contexts[0].context };
  const { result } = await connection.send('script.evaluate', { expression, target, awaitPromise: true });
  if (result.type !== 'success') throw new Error(result.exceptionDetails.text);
  return result.result.value;
}

/** Chromium's menus and shortcuts are out of any driver's reach, so their events are raised in the worker. */
async function inChromiumWorker({ browser }: Reader, expression: string): Promise<void> {
  const target = await browser.driver.waitForTarget(
    (found) => found.url() === `${ORIGINS.chromium}/background/main.js`,
  );
  const session = await target.createCDPSession();
  const { exceptionDetails } = await session.send('Runtime.evaluate', { expression, awaitPromise: true });
  await session.detach();
  if (exceptionDetails) throw new Error(exceptionDetails.exception?.description);
}

const ITEMS = { 'sign-field': 'Sign with Coterie…', 'open-invite': 'Open as a Coterie invite' };

/** Right-clicks an element of the top frame, and picks one of the extension's items. */
export async function pickFromMenu(reader: Reader, on: ElementHandle, menuItemId: keyof typeof ITEMS): Promise<void> {
  if (reader.browser.target === 'chromium') {
    await on.evaluate((element) => (element as HTMLElement).focus());
    const info = { menuItemId, frameId: 0, selectionText: await on.evaluate(() => `${getSelection()}`) };
    // Updating an item fails unless it exists.
    const raise = `chrome.contextMenus.update('${menuItemId}', {}).then(() =>
      chrome.contextMenus.onClicked.dispatch(${JSON.stringify(info)}, { id: ${reader.tab} }))`;
    return inChromiumWorker(reader, raise);
  }
  await on.click({ button: 'right' });
  await inFirefoxWindow(
    reader,
    `(async () => {
      const menu = document.getElementById('contentAreaContextMenu');
      if (menu.state !== 'open') await new Promise((shown) => menu.addEventListener('popupshown', shown, { once: true }));
      menu.activateItem(menu.querySelector('[label="${ITEMS[menuItemId]}"]'));
    })()`,
  );
}

export async function pressShortcut(reader: Reader): Promise<void> {
  if (reader.browser.target === 'chromium') {
    return inChromiumWorker(reader, `chrome.commands.onCommand.dispatch('sign-field', { id: ${reader.tab} })`);
  }
  await inFirefoxWindow(reader, `document.querySelector('[id^=ext-keyset] > key[key=S]').doCommand()`);
}
