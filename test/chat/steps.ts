import type { ElementHandle, Page } from 'puppeteer-core';
import { control, press } from '../support/controls.ts';

/** The row of the last message whose own text holds these words. */
export async function rowOf(page: Page, words: string): Promise<ElementHandle> {
  await page.bringToFront();
  const find = (text) =>
    [...document.querySelectorAll('[data-key]')].findLast((row) =>
      row.querySelector('.text')?.textContent.includes(text),
    );
  return (await page.waitForFunction(find, { polling: 50 }, words)) as ElementHandle;
}

export async function openMenu(page: Page, words: string): Promise<void> {
  await (await (await rowOf(page, words)).$('.more'))?.click();
  await control(page, 'dialog', 'Message actions');
}

export async function chooseFor(page: Page, words: string, action: string): Promise<void> {
  await openMenu(page, words);
  await press(page, action);
}

export const isInSight = (row: ElementHandle): Promise<boolean> =>
  row.evaluate((element) => {
    const [own, log] = [element, element.closest('[role=log]')].map((one) => one?.getBoundingClientRect());
    return own.top >= log?.top - 1 && own.bottom <= log?.bottom + 1;
  });

export const textsOf = (page: Page, selector: string): Promise<string[]> =>
  page.$$eval(selector, (all) => all.map((element) => element.textContent.trim()));
