import type { Page } from 'puppeteer-core';
import { expect } from 'vitest';
import { ask, control, fieldValue, fill, paste, press, textOf } from './controls.ts';

/** What people do in the app, and what they see there. Each step returns once it has taken effect. */

export interface Line {
  /** As shown above the run of messages that this one is in: "You" for one's own. */
  author: string;
  text: string;
  /** The name of the mark on one's own message: Waiting, Sent or Failed. One that is Delivered was sent too. */
  mark: string | null;
}

/** The name is stored by the step that follows: `makeGroup` or `join`. */
export function giveName(page: Page, name: string): Promise<void> {
  return fill(page, 'Your name', name);
}

/** For a test of the way through a relay, which a direct link would let pass without it. */
export async function useRelaysOnly(page: Page): Promise<void> {
  expect(await ask(page, 'setDirectLinks', { enabled: false })).toEqual({ ok: true, value: null });
}

/** Gives the new group's route. */
export async function makeGroup(page: Page, name: string): Promise<string> {
  await press(page, 'New group');
  await fill(page, 'Group name', name);
  await press(page, 'Create');
  await control(page, 'textbox', 'Message');
  return routeOf(page);
}

/** Waits until a relay has the invite, so the code works with this browser closed. */
export async function copyCode(page: Page): Promise<string> {
  await press(page, 'Invite');
  const code = await fieldValue(page, 'Invite code');
  await expect.poll(() => textOf(page, 'dialog')).toContain('It works even while your browser is closed');
  await page.keyboard.press('Escape');
  return code;
}

/** Goes as far as pressing Join, whatever comes of it. */
export async function enterCode(page: Page, text: string): Promise<void> {
  await press(page, 'Join a group');
  await paste(page, 'Invite code', text);
  await press(page, 'Join');
}

/** Gives the group's route. */
export async function join(page: Page, text: string): Promise<string> {
  await enterCode(page, text);
  await control(page, 'textbox', 'Message');
  return routeOf(page);
}

/** Returns once the message is in the log, and so on this device's disk. */
export async function say(page: Page, text: string): Promise<void> {
  await fill(page, 'Message', `${text}\n`);
  await expect.poll(() => readTexts(page)).toContain(text);
}

/** The messages that the conversation holds, oldest first. Made for `expect.poll`. */
export function readLog(page: Page): Promise<Line[]> {
  return page.evaluate(() => {
    let author = '';
    return [...document.querySelectorAll('[role=log] .message')].map((message) => {
      author = message.querySelector('.bubble > p > bdi')?.textContent ?? author;
      const mark = message.querySelector('.mark')?.getAttribute('aria-label')?.replace('Delivered', 'Sent') ?? null;
      return { author, text: message.querySelector('.text')?.textContent ?? '', mark };
    });
  });
}

export async function readTexts(page: Page): Promise<string[]> {
  return (await readLog(page)).map(({ text }) => text);
}

/** Waits until no message in the conversation is waiting or has failed. */
export async function allSent(page: Page): Promise<void> {
  await expect.poll(async () => (await readLog(page)).filter(({ mark }) => mark && mark !== 'Sent')).toEqual([]);
}

export async function openDetails(page: Page): Promise<void> {
  await page.bringToFront();
  await page.locator('a[title="Group details"]').click();
  await control(page, 'heading', 'Group details');
}

/** On the details screen: chooses a member, then an act, and confirms it with the `option` ticked. */
export async function actOn(page: Page, member: string, verb: string, option?: string): Promise<void> {
  await page.locator(`button[aria-haspopup=dialog] bdi::-p-text(${member})`).click();
  await press(page, verb);
  await control(page, 'button', 'Cancel');
  if (option) await (await control(page, 'checkbox', option)).click();
  await press(page, verb);
  await page.waitForSelector('dialog', { hidden: true });
}

/** One part of each row in the member list, by name. */
export function rowsOf(page: Page, part: string): Promise<Record<string, string>> {
  return page.evaluate((selector) => {
    const rows = [...document.querySelectorAll('li > button[aria-haspopup=dialog]')];
    return Object.fromEntries(rows.map((row) => ['bdi', selector].map((one) => row.querySelector(one)?.textContent)));
  }, part);
}

export function routeOf(page: Page): Promise<string> {
  return page.evaluate(() => location.hash);
}
