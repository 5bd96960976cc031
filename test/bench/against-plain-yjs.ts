import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Target } from '../../scripts/manifest.js';
import type { Benchmark } from './benchmark.ts';
import { compare, inTurns, once, pick } from './comparing.ts';
import { LONG } from './long-profiles.ts';
import { contest } from './rivals/contest.ts';
import { coterie, relayWithHistory } from './rivals/coterie.ts';
import * as turns from './rivals/turns.ts';

const MILLION = 1_000_000;

/** These take minutes to write, and nobody adds to them, so both browsers read the same. */
const millionHistory = once(() => relayWithHistory(MILLION));
const singlyWrittenHistory = once(() => relayWithHistory(LONG, 1));

/** The kB of a script, and of all that it imports before it runs. */
function scriptSize(entry: string): number {
  const files = new Set([entry]);
  let bytes = 0;
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    bytes += Buffer.byteLength(text);
    for (const [, path] of text.matchAll(/(?:from|import) ?"(\.[^"]+)"/g)) files.add(join(dirname(file), path));
  }
  return bytes / 1000;
}

/** The aims are for Chromium. Firefox's figures are only reported. */
export function againstPlainYjs(target: Target): Benchmark[] {
  const match = contest(target);
  const sizeOf = (files: string[], later?: string) => async () => {
    const [ours, baseline] = (await match.rivals()).map(({ extension }) => extension);
    const size = files.reduce((sum, file) => sum + scriptSize(join(ours, file)), 0);
    const notes = later ? [`${scriptSize(join(ours, later)).toFixed(0)} kB more are loaded at their first use`] : [];
    return { ours: size, baseline: scriptSize(join(baseline, 'popup/main.js')), notes };
  };

  /** Against our own with 100,000 messages. */
  const million = once(async () => {
    await match.joins();
    const rival = await coterie(target, await millionHistory());
    const { browser, page, history } = await turns.join(rival, target, MILLION);
    await browser.bystander();
    await page.close();
    const [{ rival: shorter, newcomer }] = await match.sides();
    const both = [
      [rival, browser, MILLION],
      [shorter, newcomer, LONG + match.sent()],
    ];
    const times = await inTurns(both, 7, (side) => turns.open(...side));
    const heaps = await inTurns(both, 3, (side) => turns.open(...side, true));
    await browser.close();
    const open = pick(times, 'ms');
    return { open: { ...open, notes: [...open.notes, `joined in ${history} ms`] }, memory: pick(heaps, 'heap') };
  });

  async function joinSingly() {
    const baseline = (await match.joins())[1].map(({ history }) => history);
    const rival = await coterie(target, await singlyWrittenHistory());
    const { browser, page, firstScreen, history } = await turns.join(rival, target, LONG);
    await rival.check(page);
    await browser.close();
    return { ...compare([[history], baseline]), notes: [`the newest messages showed after ${firstScreen} ms`] };
  }

  const rows = [
    ['join-first-screen', 'ms', 0.7, async () => pick(await match.joins(), 'firstScreen')],
    ['join-history', 'ms', 3, async () => pick(await match.joins(), 'history')],
    ['bytes-stored', 'B', undefined, async () => pick(await match.joins(), 'stored')],
    ['send-direct', 'ms', 2, match.direct],
    ['send-relay', 'ms', 2.5, match.byRelay],
    ['bytes-sent', 'B', undefined, match.bytesSent],
    ['open', 'ms', 0.3, async () => pick(await match.opens(), 'ms')],
    ['memory', 'MiB', 0.5, async () => pick(await match.heaps(), 'heap')],
    ['open-million', 'ms', 1.5, async () => (await million()).open],
    ['memory-million', 'MiB', 1.5, async () => (await million()).memory],
    ['join-singly-written', 'ms', undefined, joinSingly],
    ['idle', 'ms/min', undefined, match.idle],
    ['popup-script', 'kB', undefined, sizeOf(['popup/wake.js', 'popup/main.js'])],
    [
      'worker-script',
      'kB',
      undefined,
      sizeOf(['background/main.js'], target === 'chromium' ? 'background/later.js' : undefined),
    ],
  ];
  return rows.map(([name, unit, aim, run]) => ({
    name: target === 'chromium' ? name : `${target}-${name}`,
    unit,
    target: target === 'chromium' ? aim : undefined,
    run,
    tidy: match.close,
  }));
}
