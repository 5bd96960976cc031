import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { Page } from 'puppeteer-core';
import { APP_TAB, showFile } from '../../scripts/launch.js';
import { ROOT } from '../../scripts/project.js';
import { buildFor, TestBrowser } from '../support/browser.ts';
import { ask } from '../support/controls.ts';
import { startRelay } from '../support/relay-process.ts';
import { type Benchmark, type Measurement, median } from './benchmark.ts';
import { type LongPage, NODE, savesIn, writeLongPage } from './long-page.ts';
import { joinAsReader } from './long-profiles.ts';
import { quiet } from './rivals/turns.ts';
import { until } from './until.ts';

const EDITS = 100_000;
const ROUNDS = 9;
const BASELINE = 'baseline.html';

/** Beside the app, so that both load from the same kind of origin and have the same styles. */
async function addBaseline(extension: string): Promise<void> {
  const entryPoints = [join(ROOT, 'test', 'bench', 'indexeddb-page.ts')];
  await build({
    entryPoints,
    outfile: join(extension, 'baseline.js'),
    bundle: true,
    format: 'esm',
    minify: true,
  });
  const head = '<link rel="stylesheet" href="popup/main.css"><script src="baseline.js" type="module"></script>';
  await writeFile(join(extension, BASELINE), `<!doctype html><meta charset="utf-8">${head}<div class="page"></div>`);
}

/** Runs in the page. Notes the end of the first frame that has all the paragraphs. */
function notePaint(count: number): void {
  const painted = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (document.querySelector('.prose')?.childElementCount !== count) return;
      observer.disconnect();
      requestAnimationFrame(() => window.setTimeout(() => resolve(performance.now())));
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  Object.assign(window, { painted });
}

/** `open` gives the moment to count from. The whole text is checked afterwards. */
async function timeOpening(
  browser: TestBrowser,
  lines: string[],
  open: (page: Page) => Promise<number>,
  cold: boolean,
): Promise<number> {
  const page = await browser.driver.newPage();
  await page.evaluateOnNewDocument(notePaint, lines.length);
  await quiet(browser);
  if (cold && (await browser.hasWorker())) await browser.endWorker();
  await until(async () => (await browser.hasWorker()) !== cold);
  const start = await open(page);
  const end = (await page.evaluate('painted')) as number;
  const shown = await page.$$eval('.prose > p', (all) => all.map(({ textContent }) => textContent));
  if (shown.join('\n') !== lines.join('\n')) throw new Error('The page that was drawn is not the one that was written');
  await page.close();
  return end - start;
}

/** A new member fetches every edit, and y-indexeddb is given the same. Gives how long the member took. */
async function fillProfile(browser: TestBrowser, { group, code, updates }: LongPage): Promise<number> {
  const { page, started } = await joinAsReader(browser, code);
  await until(async () => {
    const history = await ask(page, 'pageHistory', { group, node: NODE, limit: 1000 });
    const list = await ask(page, 'nodes', { group });
    return history.ok && savesIn(history.value) === updates.length && list.ok && !list.value.reading;
  });
  const joinMs = performance.now() - started;
  await showFile(page, 'chromium', `${BASELINE}#fill`);
  await page.waitForFunction('window.fill');
  await page.evaluate(`window.fill(${JSON.stringify(updates)})`);
  // Nothing that was left in memory may help.
  await browser.close();
  await browser.start();
  return joinMs;
}

async function compare(browser: TestBrowser, long: LongPage): Promise<Measurement> {
  const joinMs = await fillProfile(browser, long);
  const route = `#/group/${long.group}/node/${NODE}`;
  const fromStart = (path: string) => (page: Page) => showFile(page, 'chromium', path).then(() => 0);
  async function fromList(page: Page): Promise<number> {
    await showFile(page, 'chromium', `${APP_TAB}#/group/${long.group}/pages`);
    await page.waitForSelector(`a[href$="${NODE}"]`);
    return page.$eval(`a[href$="${NODE}"]`, (link) => {
      const now = performance.now();
      (link as HTMLElement).click();
      return now;
    });
  }
  const ways = [
    { open: fromStart(APP_TAB + route), cold: false },
    { open: fromStart(BASELINE), cold: false },
    { open: fromStart(APP_TAB + route), cold: true },
    { open: fromList, cold: false },
  ].map((way) => ({ ...way, times: [] as number[] }));
  // The first round also pays for the browser's start.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const { open, cold, times } of round % 2 ? ways.toReversed() : ways) {
      const ms = await timeOpening(browser, long.lines, open, cold);
      if (round > 0) times.push(ms);
    }
  }
  if (browser.errors.length > 0) throw new Error(browser.errors.join('\n'));
  const [ours, baseline, cold, clicked] = ways.map(({ times }) => median(times)) as [number, number, number, number];
  const letters = long.lines.join('').length.toLocaleString('en');
  const notes = [
    `${long.lines.length} paragraphs and ${letters} letters, in ${long.updates.length} entries, fetched in ${(joinMs / 1000).toFixed(1)} s`,
    `with the worker ended first, it takes ${cold.toFixed(0)} ms`,
    `from a click in the list of pages, with the app open, it takes ${clicked.toFixed(0)} ms`,
  ];
  return { ours, baseline, notes };
}

/** Both count from the start of a new tab's navigation. Ours includes drawing the whole app. Its worker runs, as it does while there is a group. */
async function measure(): Promise<Measurement> {
  const relay = await startRelay();
  try {
    const long = await writeLongPage(relay.url, EDITS);
    const extension = await buildFor('chromium', [relay.url]);
    await addBaseline(extension);
    const browser = await new TestBrowser('chromium', extension).start();
    return await compare(browser, long).finally(() => browser.kill());
  } finally {
    await relay.kill();
  }
}

export const openLongPage: Benchmark = {
  name: 'open-long-page',
  unit: 'ms',
  target: 2,
  run: measure,
};
