import { ORIGINS } from '../../../scripts/launch.js';
import type { TestBrowser } from '../../support/browser.ts';
import { inFirefoxWindow } from '../../support/firefox-window.ts';
import { sumOverProcesses } from '../processes.ts';

const MIB = 1024 * 1024;
const TICKS_A_SECOND = 100;

/** Documents of one origin share a heap, which counts once. */
async function chromiumHeap({ driver }: TestBrowser): Promise<number> {
  const root = await driver.target().createCDPSession();
  const { targetInfos } = await root.send('Target.getTargets', { filter: [{ type: 'tab', exclude: true }, {}] });
  const heaps = new Map<string, number>();
  for (const target of targetInfos.filter(({ url }) => url.startsWith(ORIGINS.chromium))) {
    const session = await root.connection().createSession(target);
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize, embedderHeapUsedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
    heaps.set((await session.send('Runtime.getIsolateId')).id, usedSize + embedderHeapUsedSize + backingStorageSize);
    await session.detach();
  }
  await root.detach();
  return [...heaps.values()].reduce((sum, bytes) => sum + bytes);
}

/** What about:memory lists under the extension's address. */
function firefoxHeap(browser: TestBrowser): Promise<number> {
  const id = new URL(ORIGINS.firefox).host;
  return inFirefoxWindow(
    browser,
    `new Promise((resolve) => {
      const manager = Cc['@mozilla.org/memory-reporter-manager;1'].getService(Ci.nsIMemoryReporterManager);
      let sum = 0;
      const add = (_process, path, _kind, _units, amount) => {
        if (path.startsWith('explicit/') && path.includes('${id}')) sum += amount;
      };
      manager.getReportsExtended(add, null, () => resolve(sum), null, false, true, '');
    })`,
  );
}

/** The MiB that all of the extension's contexts hold, after a collection. */
export async function heapOf(browser: TestBrowser): Promise<number> {
  return (await (browser.target === 'chromium' ? chromiumHeap : firefoxHeap)(browser)) / MIB;
}

/** The processor time of all of a browser's processes so far, in milliseconds. */
export const processorTimeOf = (browser: TestBrowser): number =>
  sumOverProcesses(browser, 'stat', (text) => {
    // The last two are of children that have ended.
    const times = text.split(') ').at(-1).split(' ').slice(11, 15);
    return (times.reduce((all, ticks) => all + Number(ticks), 0) * 1000) / TICKS_A_SECOND;
  });
