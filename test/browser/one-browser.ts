import type { Page } from 'puppeteer-core';
import { afterAll, afterEach, beforeEach, expect } from 'vitest';
import { closeBrowsers, startBrowser, type TestBrowser } from '../support/browser.ts';
import { ask } from '../support/controls.ts';
import { NodeMember, stopMembers } from '../support/node-member.ts';
import { join } from '../support/steps.ts';

export interface Scene {
  browser: TestBrowser;
  /** Opens a tab that is closed after the test. */
  open(route?: string): Promise<Page>;
  /** Ada, who runs in Node, makes a group, and the browser's user joins it in a new tab. */
  meet(name?: string): Promise<{ ada: NodeMember; group: string; page: Page }>;
}

/**
 * One Chromium for all of a file's tests, since starting it is most of a test's time. Its user is Ben, and each
 * test finds him with no group. Each test also fails if an error was logged, in the browser or in Node.
 */
export async function shareBrowser(relay: string): Promise<Scene> {
  const browser = await startBrowser('chromium', [relay]);
  const pages: Page[] = [];

  async function open(route?: string): Promise<Page> {
    const page = await browser.openApp(route);
    pages.push(page);
    return page;
  }

  beforeEach(async () => {
    const page = await browser.openApp();
    await ask(page, 'setName', { name: 'Ben' });
    const app = await ask(page, 'app', {});
    if (!app.ok) throw new Error(app.code);
    for (const { id } of app.value.groups) await ask(page, 'deleteGroup', { group: id });
    await page.evaluate(() => chrome.storage.session.clear());
    await page.close();
  });
  afterEach(async () => {
    for (const page of pages.splice(0)) if (page.browser().connected && !page.isClosed()) await page.close();
    expect([...stopMembers(), ...browser.errors.splice(0)]).toEqual([]);
  });
  afterAll(closeBrowsers);

  return {
    browser,
    open,
    async meet(name = 'Choir') {
      const ada = await NodeMember.start('Ada', relay);
      const group = await ada.makeGroup(name);
      const [page, { code }] = await Promise.all([open('#/'), ada.invite(group)]);
      await join(page, code);
      await ada.until(group, ({ members }) => members.length === 2);
      return { ada, group, page };
    },
  };
}
