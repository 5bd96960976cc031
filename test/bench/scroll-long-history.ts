import { MAX_ROWS } from '../../popup/conversation/history.ts';
import { control } from '../support/controls.ts';
import type { Benchmark } from './benchmark.ts';
import { closeProfiles, LONG, profileWith } from './long-profiles.ts';

const TURNS = 100;

/** Runs in the page. Scrolls to the top again and again, and notes how far the row there moves as a page comes in. */
async function scrollBack(turns: number): Promise<{ rows: number; moved: number }> {
  const log = document.querySelector('[role=log]') as HTMLElement;
  const first = (): Element => log.querySelector('.text') as Element;
  const worst = { rows: 0, moved: 0 };
  for (let turn = 0; turn < turns; turn++) {
    log.scrollTop = 0;
    const row = first();
    const { top } = row.getBoundingClientRect();
    while (first() === row) await new Promise(requestAnimationFrame);
    worst.moved = Math.max(worst.moved, Math.abs(row.getBoundingClientRect().top - top));
    worst.rows = Math.max(worst.rows, log.querySelectorAll('[data-key]').length);
  }
  return worst;
}

export const scrollLongHistory: Benchmark = {
  name: 'scroll-long-history',
  unit: 'rows',
  target: 1,
  tidy: closeProfiles,
  async run() {
    const { browser, group } = await profileWith(LONG);
    const page = await browser.openApp(`#/group/${group}`);
    await control(page, 'log');
    const started = performance.now();
    const { rows, moved } = await page.evaluate(scrollBack, TURNS);
    const each = (performance.now() - started) / TURNS;
    await page.close();
    if (moved >= 2) throw new Error(`The row being read moved by ${moved} px`);
    return {
      ours: rows,
      baseline: MAX_ROWS,
      notes: [`a page took ${each.toFixed(0)} ms, and moved the row by ${moved} px at most`],
    };
  },
};
