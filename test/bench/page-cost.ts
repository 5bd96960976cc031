import { setTimeout } from 'node:timers/promises';
import type { Page } from 'puppeteer-core';
import { pre, startSite } from '../page/site.ts';
import { bitcoinBlock, bitcoinKey, nostrNote } from '../signed/tools.ts';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import type { Benchmark } from './benchmark.ts';

const LIMIT_MS = 50;
const WATCH_MS = 3000;
const PAGE_BYTES = 5_000_000;

const BLOCK = JSON.stringify(nostrNote('Pay 100 coins').event);
const POST =
  '<p>An ordinary post, with <b>some bold</b> and <a href="#top">a link</a>, and more words to fill it.</p>\n';
const LINE = 'An ordinary line of a long log, with nothing in it that anyone has signed.\n';
const fill = (unit: string): string => unit.repeat(PAGE_BYTES / 2 / unit.length);

/** A block just under the limit, and then text that is dense with what starts or ends one. */
function hostile(): string {
  const [wallet, text] = [bitcoinKey(), LINE.repeat(1_000_000 / LINE.length)];
  const strays = ['-----END SIGNATURE-----\n', 'eyAAAAAAAAAAAAAAA.b.c\n', 'untrusted comment: a b c\n', '{"id":"\n'];
  const dense = strays.map((stray) => pre(stray.repeat(1_000_000 / stray.length)));
  return pre(bitcoinBlock(text, wallet.legacy, wallet.sign(text))) + dense.join('') + pre(BLOCK);
}

/** Rewrites 500 of its 2,000 rows in every frame. */
const CHURN = `<div>${'<div>A row</div>'.repeat(2000)}</div><script>
  const rows = document.querySelector('div').children;
  let count = 0;
  (function churn() {
    for (let row = 0; row < 500; row++) rows[count++ % 2000].innerHTML = 'Price <b>' + count + '</b>';
    requestAnimationFrame(churn);
  })()</script>`;

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  /** The thread's own time, without that in which other programs had the processor. */
  tdur?: number;
  args?: { data?: { url?: string } };
}

const end = ({ ts, dur = 0 }: TraceEvent): number => ts + dur;
const cost = ({ tdur, dur = 0 }: TraceEvent): number => (tdur ?? dur) / 1000;

/** The cost of each of the page's tasks in which the content script ran, with all else that the task did. */
function ourTasks(events: TraceEvent[]): number[] {
  const calls = events.filter(({ args }) => /\/content\/(main|marks)\.js$/.test(args?.data?.url ?? ''));
  const tasks = events.filter(
    ({ name, pid, tid }) => name === 'RunTask' && pid === calls[0]?.pid && tid === calls[0]?.tid,
  );
  const around = (call: TraceEvent) => tasks.find((task) => task.ts <= call.ts && end(call) <= end(task));
  const own = new Map<TraceEvent, number>();
  for (const call of calls) {
    const task = around(call);
    if (!task) continue;
    const timer = events.some(
      ({ name, ts, pid }) => name === 'TimerFire' && pid === task.pid && task.ts <= ts && ts <= call.ts,
    );
    // An observer is called within the page's own task, of which only the call is ours.
    own.set(task, timer ? cost(task) : (own.get(task) ?? 0) + cost(call));
  }
  return [...own.values()];
}

async function trace(page: Page, address: string, badges: number): Promise<number[]> {
  await page.tracing.start({ categories: ['-*', 'devtools.timeline', 'disabled-by-default-devtools.timeline'] });
  await page.goto(address, { timeout: 120_000 });
  const counted = `document.querySelectorAll('coterie-badge').length === ${badges}`;
  await page.waitForFunction(counted, { polling: 500, timeout: 120_000 });
  await setTimeout(WATCH_MS);
  const { traceEvents } = JSON.parse(Buffer.from((await page.tracing.stop()) as Uint8Array).toString());
  const tasks = ourTasks(
    traceEvents.filter(({ name }: TraceEvent) => /RunTask|TimerFire|FunctionCall|EvaluateScript/.test(name)),
  );
  if (tasks.length === 0) throw new Error('The trace holds no task of the content script');
  return tasks;
}

/** Ours is the longest task of the content script in Chromium, and the baseline is the limit for one. */
function longestTask(name: string, html: () => string, badges: number): Benchmark {
  return {
    name,
    unit: 'ms',
    target: 1,
    async run() {
      const site = await startSite();
      try {
        const browser = await startBrowser('chromium', ['ws://127.0.0.1:1']);
        const tasks = await trace(await browser.driver.newPage(), site.serve(html()), badges);
        if (browser.errors.length > 0) throw new Error(browser.errors.join('\n'));
        const total = tasks.reduce((sum, task) => sum + task, 0);
        return {
          ours: Math.max(...tasks),
          baseline: LIMIT_MS,
          notes: [`${tasks.length} tasks, ${total.toFixed(0)} ms in all`],
        };
      } finally {
        await closeBrowsers();
        site.close();
      }
    },
  };
}

export const pageCost: Benchmark[] = [
  longestTask('page-5mb-markup', () => fill(POST) + pre(BLOCK) + fill(POST), 1),
  longestTask('page-5mb-text', () => pre(`${fill(LINE)}${BLOCK}\n${fill(LINE)}`), 1),
  longestTask('page-changing', () => pre(BLOCK) + CHURN, 1),
  longestTask('page-300-blocks', () => pre(BLOCK).repeat(300), 201),
  longestTask('page-hostile', hostile, 2),
];
