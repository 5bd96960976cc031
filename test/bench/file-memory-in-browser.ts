import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../../core/files/limits.ts';
import { noise } from '../files/sharing.ts';
import { closeBrowsers, startBrowser, type TestBrowser } from '../support/browser.ts';
import { ask, fill, press } from '../support/controls.ts';
import { startRelay, temporaryDirectory } from '../support/relay-process.ts';
import type { Benchmark } from './benchmark.ts';
import { sumOverProcesses } from './processes.ts';
import { until as untilWithin } from './until.ts';

const MIB = 1024 * 1024;
const SMALL = 25 * MIB;
const PATIENCE_MS = 300_000;

/** The MiB that a browser's processes hold, without mapped files. */
const memoryOf = (browser: TestBrowser): number =>
  sumOverProcesses(browser, 'status', (text) => Number(/RssAnon:\s*(\d+)/.exec(text)?.[1] ?? 0) / 1024);

const until = (holds: () => unknown): Promise<void> => untilWithin(holds, PATIENCE_MS);

async function linkedPair(relay: string) {
  const people = await Promise.all(
    ['Ada', 'Ben'].map(async (name) => {
      const browser = await startBrowser('chromium', [relay]);
      const page = await browser.openApp();
      page.setDefaultTimeout(PATIENCE_MS);
      await ask(page, 'setName', { name });
      return { browser, page, does: async (request, params) => (await ask(page, request, params)).value };
    }),
  );
  const [ada, ben] = people;
  const { group } = await ada.does('createGroup', { name: 'Choir', token: 'choir' });
  const { code } = await ada.does('invite', { group, uses: null, hours: 1, needsApproval: false, reuse: false });
  await ben.does('join', { text: code });
  await until(async () => (await ben.does('group', { group })).connection === 'direct');
  for (const { page } of people) await page.evaluate((id) => location.assign(`#/group/${id}`), group);
  return people;
}

/** The peak of either browser, garbage included, while a file is picked, sent over a direct link, and saved. */
async function measure(size: number): Promise<{ peak: number; note: string }> {
  const relay = await startRelay();
  let sampling: NodeJS.Timeout | undefined;
  try {
    const [ada, ben] = await linkedPair(relay.url);
    const [source, downloads] = [join(temporaryDirectory(), 'film.bin'), temporaryDirectory()];
    writeFileSync(source, noise('film', size));
    const session = await ben.browser.driver.target().createCDPSession();
    await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloads });
    const look = (): number[] => [ada, ben].map(({ browser }) => memoryOf(browser));
    const rest = look();
    let peaks = rest;
    sampling = setInterval(() => {
      peaks = look().map((now, index) => Math.max(now, peaks[index]));
    }, 250);

    const [chooser] = await Promise.all([ada.page.waitForFileChooser(), press(ada.page, 'Attach files')]);
    await chooser.accept([source]);
    await fill(ada.page, 'Message', '\n');
    await press(ben.page, 'Download film.bin');
    await press(ben.page, 'Save film.bin');
    const saved = join(downloads, 'film.bin');
    await until(() => existsSync(saved) && statSync(saved).size === size);
    const [sender, receiver] = peaks.map((peak, index) => `${rest[index].toFixed(0)} to ${peak.toFixed(0)} MiB`);
    return { peak: Math.max(...peaks), note: `a file of ${size / MIB} MiB: sender ${sender}, receiver ${receiver}` };
  } finally {
    clearInterval(sampling);
    await closeBrowsers();
    await relay.kill();
  }
}

export const fileMemoryInBrowser: Benchmark = {
  name: 'file-memory-in-browser',
  unit: 'MiB',
  target: 1.15,
  async run() {
    const [small, large] = [await measure(SMALL), await measure(MAX_FILE_BYTES)];
    return { ours: large.peak, baseline: small.peak, notes: [small.note, large.note] };
  },
};
