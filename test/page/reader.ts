import type { Page } from 'puppeteer-core';
import { vi } from 'vitest';
import { PAGE_PORT, type PageView } from '../../core/api/page.ts';
import type { TestBrowser } from '../support/browser.ts';
import { ask } from '../support/controls.ts';
import { allBadgeFrames, type BadgeFrame, readBadge } from './badge-frames.ts';

/** One person, with the app in one tab and the web in another. */
export class Reader {
  readonly browser: TestBrowser;
  readonly app: Page;
  readonly page: Page;
  readonly tab: number;

  private constructor(browser: TestBrowser, app: Page, page: Page, tab: number) {
    this.browser = browser;
    this.app = app;
    this.page = page;
    this.tab = tab;
  }

  static async start(browser: TestBrowser): Promise<Reader> {
    const app = await browser.openApp();
    const page = await browser.driver.newPage();
    await page.bringToFront();
    const tab = await app.evaluate(async () => (await chrome.tabs.query({ active: true, currentWindow: true }))[0].id);
    return new Reader(browser, app, page, tab);
  }

  async visit(address: string): Promise<void> {
    await this.page.bringToFront();
    await this.page.goto(address);
  }

  /** Shows a route in the app's tab. */
  async show(route: string): Promise<void> {
    await this.app.bringToFront();
    await this.app.evaluate((hash) => void Object.assign(location, { hash }), route);
  }

  async saveKey(text: string, name: string): Promise<void> {
    const reply = await ask(this.app, 'importKeys', { file: Buffer.from(text).toString('base64'), name });
    if (!reply.ok) throw new Error(reply.code);
  }

  /** The tab or window that the extension opens while `act` runs. */
  async opened(act: () => Promise<unknown>): Promise<Page> {
    const { driver } = this.browser;
    const before = new Set(await driver.pages());
    await act();
    return vi.waitUntil(
      async () => {
        const fresh = (await driver.pages()).find((page) => !before.has(page));
        return (await fresh?.evaluate(() => document.querySelector('h1') !== null).catch(() => false)) && fresh;
      },
      { timeout: this.app.getDefaultTimeout() },
    );
  }

  /** What "This page" is sent. */
  view(): Promise<PageView> {
    return this.app.evaluate(
      (name, watch) =>
        new Promise<PageView>((resolve) => {
          const port = chrome.runtime.connect({ name });
          port.onMessage.addListener((view) => {
            port.disconnect();
            resolve(view);
          });
          port.postMessage(JSON.parse(JSON.stringify({ watch, block: null })));
        }),
      PAGE_PORT,
      this.tab,
    );
  }

  /** The outcome of each block with its warnings, in the order found. */
  async outcomes(): Promise<string[]> {
    return (await this.view()).blocks.map(({ check }) => {
      if (check.state === 'done') return [check.verdict.outcome, ...check.warnings].join(' ');
      return check.state === 'refused' ? check.refusal : check.state;
    });
  }

  async badgeFrames(): Promise<BadgeFrame[]> {
    const [{ blocks }, frames] = await Promise.all([this.view(), allBadgeFrames(this.browser)]);
    return blocks.flatMap(({ id }) => frames.filter((frame) => frame.id === id));
  }

  async badges(): Promise<unknown[]> {
    return Promise.all((await this.badgeFrames()).map(readBadge));
  }

  countBadges(): Promise<number> {
    return this.page.evaluate(() => document.querySelectorAll('coterie-badge').length);
  }

  tinted(): Promise<string[]> {
    return this.page.evaluate(() =>
      [...(CSS.highlights.get('coterie-signed') ?? [])].map((range) => `${range}`.trim()),
    );
  }

  toolbarTitle(): Promise<string> {
    return this.app.evaluate((tabId) => chrome.action.getTitle({ tabId }), this.tab);
  }
}
