import { setTimeout } from 'node:timers/promises';
import type { ElementHandle, Page } from 'puppeteer-core';
import type { ParamsInput, Reply, RequestName } from '../../core/api/requests.ts';
import { checkInPassing } from './accessibility.ts';
import { findControl } from './find-control.ts';

const POLL_MS = 50;

/**
 * Waits for a control as assistive technology finds it: by role, and by its whole accessible name. The page must be
 * in front, since Chromium does not answer for a hidden tab.
 */
export async function control(page: Page, role: string, name?: string): Promise<ElementHandle> {
  const deadline = Date.now() + page.getDefaultTimeout();
  // The driver's own wait would ask again at every frame, and take the processor from what it waits for.
  for (; Date.now() < deadline; await setTimeout(POLL_MS)) {
    const found = await findControl(page, role, name);
    if (found) return found;
  }
  throw new Error(`No ${role} "${name ?? ''}" came. The page shows:\n${await textOf(page)}`);
}

/** Clicks a button once it is enabled. */
export async function press(page: Page, name: string): Promise<void> {
  await page.bringToFront();
  const button = await control(page, 'button', name);
  await page.waitForFunction((element) => !element.matches(':disabled, [aria-disabled=true]'), { polling: 50 }, button);
  await checkInPassing(page);
  await button.click();
}

/** Types over whatever the field holds. A line break in `text` presses Enter. */
export async function fill(page: Page, name: string, text: string): Promise<void> {
  await page.bringToFront();
  const field = await control(page, 'textbox', name);
  await field.evaluate((element) => (element as HTMLInputElement).select());
  await field.type(text);
}

/** Replaces the field's text in one edit, as pasting does. Line breaks press no key. */
export async function paste(page: Page, name: string, text: string): Promise<void> {
  await page.bringToFront();
  const field = await control(page, 'textbox', name);
  await field.focus();
  await field.evaluate((element, pasted) => {
    (element as HTMLInputElement).select();
    document.execCommand('insertText', false, pasted);
  }, text);
}

/** Picks from a list by the option's text. */
export async function choose(page: Page, name: string, option: string): Promise<void> {
  const list = await control(page, 'combobox', name);
  const value = await list.$$eval('option', (all, text) => all.find((one) => one.text === text)?.value, option);
  if (value === undefined) throw new Error(`"${name}" has no option "${option}"`);
  await list.select(value);
}

export async function fieldValue(page: Page, name: string): Promise<string> {
  return (await control(page, 'textbox', name)).evaluate((element) => (element as HTMLInputElement).value);
}

/** The text shown in the element with this role, or on the whole page. Made for `expect.poll`. */
export async function textOf(page: Page, role?: string): Promise<string> {
  if (role === undefined) return page.evaluate(() => document.body.innerText);
  return (await control(page, role)).evaluate((element) => (element as HTMLElement).innerText);
}

/** Sends a request from this page, as the app does. */
export function ask<Name extends RequestName>(page: Page, name: Name, params: ParamsInput<Name>): Promise<Reply<Name>> {
  return page.evaluate((json) => chrome.runtime.sendMessage(JSON.parse(json)), JSON.stringify({ name, params }));
}
