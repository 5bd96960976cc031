import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Browser, Page } from 'puppeteer-core';
import { findBrowser, installAdvice } from '../../scripts/find-browser.js';
import { APP_TAB, launch, ORIGINS, showFile } from '../../scripts/launch.js';
import type { Target } from '../../scripts/manifest.js';
import { collectErrors } from './browser-errors.ts';
import { writeBuild } from './builds.ts';
import { temporaryDirectory } from './relay-process.ts';

const WAIT_MS = 60_000;

const running = new Set<TestBrowser>();

/** Builds the extension as released, but for these default relays, and gives its folder. */
export async function buildFor(target: Target, relays: readonly string[]): Promise<string> {
  const folder = join(temporaryDirectory(), target);
  await writeBuild(target, relays, folder);
  return folder;
}

/** One person's browser. Its profile lasts through `close`, `kill` and `start`. */
export class TestBrowser {
  readonly target: Target;
  readonly extension: string;
  readonly profile: string;
  /** What the extension's pages and background have thrown or logged, over all starts. */
  readonly errors: string[] = [];
  /** Run in place of the browser that is found, for a test that wraps it in a script. */
  program: string | undefined;
  #driver: Browser | undefined;
  #bystander: Promise<Page> | undefined;

  constructor(target: Target, extension: string, profile = temporaryDirectory()) {
    this.target = target;
    this.extension = extension;
    this.profile = profile;
  }

  get driver(): Browser {
    if (!this.#driver) throw new Error('The browser is not running');
    return this.#driver;
  }

  /** `prepare` is done before any of the extension's code runs. */
  async start(prepare?: (driver: Browser) => Promise<unknown>): Promise<this> {
    const { target, extension, profile } = this;
    const executablePath = this.program ?? (await findBrowser(target));
    if (!executablePath) throw new Error(`No ${target} was found. ${installAdvice(target)}`);
    this.#driver = await launch({
      target,
      executablePath,
      profile,
      extension,
      driver: { defaultViewport: null, timeout: WAIT_MS },
      beforeInstall: (browser) => {
        collectErrors(target, browser.process() as ChildProcess, this.errors);
        return prepare?.(browser);
      },
    });
    running.add(this);
    return this;
  }

  async close(): Promise<void> {
    await this.#release().close();
  }

  /** Ends all of the browser's processes at once, with no chance to save anything. */
  async kill(): Promise<void> {
    const child = this.#release().process() as ChildProcess;
    const ended = once(child, 'exit');
    if (process.platform === 'win32') child.kill('SIGKILL');
    else process.kill(-(child.pid as number), 'SIGKILL');
    await ended;
  }

  /**
   * Opens the app in a new tab, at a hash route. In Firefox the driver cannot follow this tab's
   * navigation, so `url`, `goto` and `reload` do not work there: read `location`, or open another tab.
   */
  openApp(route = ''): Promise<Page> {
    return this.#open(APP_TAB + route, false);
  }

  /** Opens the real toolbar popup. Chromium only. */
  async openPopup(): Promise<Page> {
    const bystander = await this.bystander();
    const before = new Set(this.driver.targets());
    await bystander.evaluate(() => chrome.action.openPopup());
    const popup = await this.driver.waitForTarget(
      (found) => !before.has(found) && found.url().split('#')[0] === `${ORIGINS.chromium}/popup/index.html`,
    );
    const page = await popup.asPage();
    page.setDefaultTimeout(WAIT_MS);
    // The target may be announced before its document, and a question that crosses the load would fail.
    await page.waitForSelector('html[lang]');
    return page;
  }

  /**
   * Waits until the service worker runs, and ends it wherever it is, as the browser may. No debugger is attached
   * to it, since that would keep it awake. Chromium only.
   */
  async endWorker(): Promise<void> {
    const session = await (await this.bystander()).createCDPSession();
    const reaches = (status: string): Promise<void> =>
      new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error(`The worker was never ${status}`)), WAIT_MS).unref();
        session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
          const ours = versions.filter(({ scriptURL }) => scriptURL.startsWith(ORIGINS.chromium));
          if (ours.some((version) => version.status === 'activated' && version.runningStatus === status)) resolve();
        });
      });
    await Promise.all([reaches('running'), session.send('ServiceWorker.enable')]);
    await Promise.all([reaches('stopped'), session.send('ServiceWorker.stopAllWorkers')]);
    await session.detach();
  }

  /** Asking does not wake it. Chromium only. */
  async hasWorker(): Promise<boolean> {
    const workers = () => chrome.runtime.getContexts({ contextTypes: ['BACKGROUND'] });
    return (await (await this.bystander()).evaluate(workers)).length > 0;
  }

  /** The text on the toolbar icon. Reading it neither wakes the worker nor marks anything as read. */
  async badge(): Promise<string> {
    return (await this.bystander()).evaluate(() => chrome.action.getBadgeText({}));
  }

  /** A background tab that has the extension's APIs, and runs none of its code. */
  bystander(): Promise<Page> {
    this.#bystander ??= this.#open('LICENSES.txt', true);
    return this.#bystander;
  }

  async #open(path: string, background: boolean): Promise<Page> {
    const page = await this.driver.newPage({ background });
    page.setDefaultTimeout(WAIT_MS);
    await showFile(page, this.target, path);
    return page;
  }

  #release(): Browser {
    const { driver } = this;
    this.#driver = this.#bystander = undefined;
    running.delete(this);
    return driver;
  }
}

/** Starts a browser on a new profile, with an extension whose default relays are these. */
export async function startBrowser(target: Target, relays: readonly string[]): Promise<TestBrowser> {
  return new TestBrowser(target, await buildFor(target, relays)).start();
}

/** For `afterEach`. */
export async function closeBrowsers(): Promise<void> {
  await Promise.all([...running].map((browser) => browser.kill()));
}
