import { APP_TAB, showFile } from '../../scripts/launch.js';
import type { Profile } from './long-profiles.ts';
import { until } from './until.ts';

interface Rows {
  selector: string;
  count: number;
  /** The last one's text. */
  last: string;
  query?: string;
}

/** Runs in the page, before the app. Types the query, if any, and notes the end of the first frame that has the rows. */
function notePaint({ selector, count, last, query }: Rows): void {
  const painted = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      const field = document.querySelector<HTMLInputElement>('search input');
      if (query && field?.value === '') Object.assign(field, { value: query }).dispatchEvent(new Event('input'));
      const rows = document.querySelectorAll(selector);
      if (rows.length < count || rows[rows.length - 1]?.textContent !== last) return;
      observer.disconnect();
      requestAnimationFrame(() => window.setTimeout(() => resolve(performance.now())));
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  Object.assign(window, { painted });
}

/** From the start of the page's navigation, with the worker ended. */
export async function timeScreen({ browser }: Profile, route: string, rows: Rows): Promise<number> {
  await browser.bystander();
  const page = await browser.driver.newPage();
  await page.evaluateOnNewDocument(notePaint, rows);
  if (await browser.hasWorker()) await browser.endWorker();
  await until(async () => !(await browser.hasWorker()));
  await showFile(page, 'chromium', APP_TAB + route);
  const ms = (await page.evaluate('painted')) as number;
  await page.close();
  // Whatever this worker still has to do must not slow the next turn.
  await browser.endWorker();
  return ms;
}
