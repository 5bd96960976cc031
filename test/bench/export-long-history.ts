import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { press } from '../support/controls.ts';
import { temporaryDirectory } from '../support/relay-process.ts';
import type { Benchmark } from './benchmark.ts';
import { checkStored, closeProfiles, LONG, profileWith } from './long-profiles.ts';
import { until } from './until.ts';

async function timed(task: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await task();
  return performance.now() - started;
}

/** Saving the web page, against only paging through the conversation. */
export const exportLongHistory: Benchmark = {
  name: 'export-long-history',
  unit: 'ms',
  target: 3,
  tidy: closeProfiles,
  async run() {
    const { browser, group } = await profileWith(LONG);
    const downloads = temporaryDirectory();
    const session = await browser.driver.target().createCDPSession();
    await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads });
    const saved = (): string | undefined => readdirSync(downloads).find((name) => name.endsWith('.html'));
    const page = await browser.openApp(`#/group/${group}/details`);
    const baseline = await timed(() => checkStored(page, group, LONG));
    await press(page, 'Export history');
    await press(page, 'Save as a web page');
    const ours = await timed(() => until(async () => saved() !== undefined));

    const file = join(downloads, saved() as string);
    const openMs = await timed(() => page.goto(pathToFileURL(file).href));
    const count = await page.evaluate(() => document.querySelectorAll('article .text').length);
    if (count !== LONG) throw new Error(`The file has ${count} messages`);
    await page.close();
    const megabytes = statSync(file).size / 1e6;
    return { ours, baseline, notes: [`${megabytes.toFixed(0)} MB, which opened in ${(openMs / 1000).toFixed(1)} s`] };
  },
};
