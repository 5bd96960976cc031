import { setTimeout } from 'node:timers/promises';
import type { Page } from 'puppeteer-core';
import { APP_TAB, showFile } from '../../../scripts/launch.js';
import type { Target } from '../../../scripts/manifest.js';
import { TestBrowser } from '../../support/browser.ts';
import { paste } from '../../support/controls.ts';
import { historyText } from '../../support/long-history.ts';
import { until } from '../until.ts';
import { heapOf, processorTimeOf } from './gauges.ts';
import type { Rival } from './rival.ts';

/** One measurement of one rival. Each is the same steps for both. */

const SHOWN = 50;
const JOIN_LIMIT_MS = 600_000;
/** As between a person's messages, so that each finds the last one dealt with. */
const PAUSE_MS = 500;
const QUIET = { ms: 500, busyMs: 50 };

const lastScreen = (length: number): string => `${historyText(length - SHOWN)}\n${historyText(length - 1)}`;
const painted = (page: Page, name: string) => page.evaluate((text) => window.probe.painted(text), name);

/** Waits until the browsers have finished what they were doing, so that no turn pays for the one before it. */
export async function quiet(...browsers: TestBrowser[]): Promise<void> {
  const used = () => browsers.reduce((sum, browser) => sum + processorTimeOf(browser), 0);
  await until(async () => {
    const before = used();
    await setTimeout(QUIET.ms);
    return used() - before <= QUIET.busyMs * browsers.length;
  });
}

export async function join(rival: Rival, target: Target, length: number, others: TestBrowser[] = []) {
  const browser = await new TestBrowser(target, rival.extension).start();
  const page = await rival.askForCode(browser);
  await quiet(browser, ...others);
  const started = await page.evaluate((code) => window.probe.join(code), rival.code);
  const firstScreen = (await painted(page, lastScreen(length))).clock - started;
  await until(() => rival.holdsAll(page), JOIN_LIMIT_MS);
  return { browser, page, firstScreen, history: Date.now() - started };
}

/** From the start of the tab's navigation, with nothing of the extension running. */
export async function open(rival: Rival, browser: TestBrowser, length: number, weigh = false) {
  await browser.bystander();
  const page = await browser.driver.newPage();
  // Ending the worker is work too, and an alarm may bring it back meanwhile.
  await rival.cool(browser);
  await quiet(browser);
  await rival.cool(browser);
  await showFile(page, browser.target, APP_TAB + rival.route);
  const ms = (await painted(page, lastScreen(length))).sinceStart;
  await quiet(browser);
  const heap = weigh ? await heapOf(browser) : undefined;
  await page.close();
  return { ms, heap };
}

export async function send(from: Page, to: Page, text: string): Promise<number> {
  await paste(from, 'Message', text);
  await setTimeout(PAUSE_MS);
  await from.keyboard.press('Enter');
  const { clock } = await painted(to, text);
  await setTimeout(PAUSE_MS);
  return clock - (await from.evaluate(() => window.probe.entered));
}

/** Milliseconds of processor time in a minute. */
export async function idle(rival: Rival, target: Target, groups: number): Promise<() => Promise<number>> {
  const browser = await new TestBrowser(target, rival.extension).start();
  await rival.idleWith(browser, groups);
  return async () => {
    const before = processorTimeOf(browser);
    await setTimeout(60_000);
    const used = processorTimeOf(browser) - before;
    await browser.close();
    return used;
  };
}
