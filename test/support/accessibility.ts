import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Page } from 'puppeteer-core';
import { expect } from 'vitest';
import { ORIGINS } from '../../scripts/launch.js';
import { THOROUGH } from './thorough.ts';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

async function violations(page: Page, options: object): Promise<string[]> {
  const found = await page.evaluate((asked) => globalThis.axe.run(document, asked), {
    ...options,
    resultTypes: ['violations'],
  });
  return found.violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
}

/** Runs all of axe-core's rules on the page as it is, and those about colour again in the dark. Chromium only. */
export async function expectAccessible(page: Page, screen: string): Promise<void> {
  await page.bringToFront();
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(AXE);
  for (const [value, options] of [
    ['dark', { runOnly: ['color-contrast', 'link-in-text-block'] }],
    ['light', {}],
  ] as const) {
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
    await page.evaluate(() => {
      for (const animation of document.getAnimations()) {
        if (animation.effect?.getComputedTiming().endTime !== Number.POSITIVE_INFINITY) animation.finish();
      }
    });
    expect.soft(await violations(page, options), `${screen}, ${value}`).toEqual([]);
    // For looking at the screens by eye.
    const folder = process.env.COTERIE_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${screen.replace(/\W+/g, '-')}-${value}.png` });
  }
}

const checked = new Set<string>();

/** In a thorough run, checks each screen of the app on which a test presses a button. */
export async function checkInPassing(page: Page): Promise<void> {
  if (!THOROUGH || !page.url().startsWith(`${ORIGINS.chromium}/popup/`)) return;
  const screen = await page.evaluate(() =>
    [...document.querySelectorAll('main :is(h1, h2, .notice strong), dialog h2')]
      .map((heading) => (heading.closest('.group-title') ? 'Group' : heading.textContent))
      .join(' '),
  );
  if (checked.has(screen)) return;
  checked.add(screen);
  await expectAccessible(page, screen.slice(0, 80));
}
