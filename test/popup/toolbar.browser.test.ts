import type { Page } from 'puppeteer-core';
import { afterAll, expect, test } from 'vitest';
import { shareBrowser } from '../browser/one-browser.ts';
import { ask, control, fieldValue, fill, paste, press, textOf } from '../support/controls.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { makeGroup, openDetails, readTexts, routeOf, say } from '../support/steps.ts';

const relay = await startRelay();
afterAll(relay.kill);
const { browser, open } = await shareBrowser(relay.url);

async function reopen(popup: Page): Promise<Page> {
  await popup.close();
  return browser.openPopup();
}

const inMemory = (page: Page) => page.evaluate(async () => JSON.stringify(await chrome.storage.session.get()));
const onDisk = (page: Page) => page.evaluate(async () => ({ ...localStorage, ...(await chrome.storage.local.get()) }));

test('the popup opens on the last conversation, ready for typing, and moves to a tab', async () => {
  const tab = await open('#/');
  const choir = await makeGroup(tab, 'Choir');
  await makeGroup(tab, 'Garden');
  await say(tab, 'The newest message');
  await tab.locator(`nav a[href="${choir}"]`).click();
  await expect.poll(() => ask(tab, 'app', {})).toMatchObject({ value: { lastGroup: choir.slice(-64) } });
  await tab.close();

  const popup = await browser.openPopup();
  await control(popup, 'textbox', 'Message');
  expect(await routeOf(popup)).toBe(choir);
  await popup.keyboard.type('No click needed\n');
  await expect.poll(() => readTexts(popup)).toEqual(['No click needed']);

  // The popup may close before it has told the driver of the click.
  await (await control(popup, 'button', 'Open in a tab')).evaluate((button: Element) => {
    setTimeout(() => (button as HTMLElement).click());
  });
  const opened = await (await browser.driver.waitForTarget((found) => found.url().endsWith(`?tab${choir}`))).asPage();
  await expect.poll(() => readTexts(opened)).toEqual(['No click needed']);
  await expect.poll(() => browser.driver.targets().filter((found) => found.url().includes('.html#'))).toEqual([]);
  await opened.close();
});

test('Copy puts the invite code on the clipboard', async () => {
  const popup = await browser.openPopup();
  await makeGroup(popup, 'Choir');
  await press(popup, 'Invite');
  const code = await fieldValue(popup, 'Invite code');
  await press(popup, 'Copy');
  await control(popup, 'button', 'Copied');
  await press(popup, 'Close');
  await (await control(popup, 'textbox', 'Message')).focus();
  await popup.keyboard.press('Insert', { commands: ['Paste'] });
  await expect.poll(() => fieldValue(popup, 'Message')).toBe(code);
  await popup.close();
});

test('a pasted code outlives the popup, in memory alone, until it is used', async () => {
  const ada = await NodeMember.start('Ada', relay.url);
  const { code } = await ada.invite(await ada.makeGroup('Choir'));
  let popup = await browser.openPopup();
  await press(popup, 'Join a group');
  await paste(popup, 'Invite code', code);
  popup = await reopen(popup);
  expect(await fieldValue(popup, 'Invite code')).toBe(code);
  expect(await inMemory(popup)).toContain(code);
  expect(await onDisk(popup)).toEqual({});

  await press(popup, 'Join');
  await control(popup, 'heading', 'Choir');
  await expect.poll(() => inMemory(popup)).not.toContain(code);
  await popup.close();
});

test('an edit to the name and description outlives the popup, until it is cancelled', async () => {
  let popup = await browser.openPopup();
  await makeGroup(popup, 'Choir');
  await openDetails(popup);
  await press(popup, 'Edit');
  await paste(popup, 'Group name', 'Chamber choir');
  await paste(popup, 'Description', 'Tuesdays');
  popup = await reopen(popup);
  expect(await fieldValue(popup, 'Group name')).toBe('Chamber choir');
  expect(await fieldValue(popup, 'Description')).toBe('Tuesdays');

  await press(popup, 'Cancel');
  await control(popup, 'button', 'Edit');
  popup = await reopen(popup);
  await openDetails(popup);
  await press(popup, 'Edit');
  expect(await fieldValue(popup, 'Group name')).toBe('Choir');
  await popup.close();
});

test('a popup that closes just after Create leads to no second group', async () => {
  let popup = await browser.openPopup();
  await press(popup, 'New group');
  await fill(popup, 'Group name', 'Choir');
  // The request reaches the worker, and the popup never hears the answer.
  await popup.evaluate(() => {
    const send = chrome.runtime.sendMessage.bind(chrome.runtime);
    Object.assign(chrome.runtime, { sendMessage: (request: unknown) => void send(request) });
  });
  await press(popup, 'Create');
  const tab = await open('#/');
  await expect.poll(() => textOf(tab)).toContain('Choir');
  if (!popup.isClosed()) await popup.close().catch(() => {});

  popup = await browser.openPopup();
  expect(await fieldValue(popup, 'Group name')).toBe('Choir');
  await press(popup, 'Create');
  await control(popup, 'textbox', 'Message');
  expect(await ask(popup, 'app', {})).toMatchObject({ value: { groups: [{ name: 'Choir' }] } });
  await popup.close();
});
