import type { Page } from 'puppeteer-core';
import { afterAll, expect, test } from 'vitest';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import { control, fieldValue, fill, press, textOf } from '../support/controls.ts';
import { startRelay } from '../support/relay-process.ts';

const relay = await startRelay();

afterAll(async () => {
  await closeBrowsers();
  await relay.stop();
});

async function openMember(page: Page, name: string) {
  await page.locator(`main button[aria-haspopup] ::-p-text(${name})`).click();
}

test('someone asks to join from the popup, is let in, promoted, and removed with their messages', async () => {
  const annBrowser = await startBrowser('chromium', [relay.url]);
  const ann = await annBrowser.openApp();
  await fill(ann, 'Your name', 'Ann\n');
  await fill(ann, 'Group name', 'Garden\n');
  await press(ann, 'Invite');
  await control(ann, 'textbox', 'Invite code');
  await (await control(ann, 'checkbox', 'Needs an admin’s approval')).click();
  const code = await fieldValue(ann, 'Invite code');
  await ann.keyboard.press('Escape');

  const bobBrowser = await startBrowser('chromium', [relay.url]);
  const closing = await bobBrowser.openPopup();
  await fill(closing, 'Your name', 'Bob');
  await press(closing, 'Join a group');
  await fill(closing, 'Invite code', code.slice(0, 60));
  await expect.poll(() => textOf(closing, 'alert')).toContain('cut off');
  await closing.close();

  // The popup comes back on the form, and has kept nothing of the code.
  let bob = await bobBrowser.openPopup();
  expect(await fieldValue(bob, 'Invite code')).toBe('');
  await fill(bob, 'Invite code', code);
  await expect.poll(() => textOf(bob)).toContain(relay.url);
  expect(await bob.evaluate(() => JSON.stringify(localStorage))).not.toContain('coterie:');
  await press(bob, 'Join');
  await expect.poll(() => textOf(bob)).toContain('Waiting for an admin');
  await bob.close();
  bob = await bobBrowser.openPopup();
  await expect.poll(() => textOf(bob)).toContain('Waiting for an admin');

  await press(ann, 'Review');
  await press(ann, 'Approve Bob');
  await fill(bob, 'Message', 'Cheap seeds here\n');
  // Ann is in the details, so the message stays unread until she is back in the conversation.
  await expect.poll(() => ann.title()).toBe('(1) Coterie');
  await press(ann, 'Back');
  await expect.poll(() => textOf(ann, 'log')).toContain('Cheap seeds here');
  await expect.poll(() => ann.title()).toBe('Coterie');

  await ann.locator('a[title="Group details"]').click();
  await openMember(ann, 'Bob');
  await press(ann, 'Make admin');
  await press(ann, 'Make admin');
  await expect.poll(() => textOf(ann, 'main')).toMatch(/Bob\s+\S+\s+Admin/);

  await openMember(ann, 'Bob');
  await press(ann, 'Remove from group');
  await (await control(ann, 'checkbox', 'Also remove their messages')).click();
  await press(ann, 'Remove from group');
  await expect.poll(() => textOf(bob)).toContain('Ann removed you');
  await press(ann, 'Back');
  await expect.poll(() => textOf(ann, 'log')).not.toContain('Cheap seeds here');
  expect([...annBrowser.errors, ...bobBrowser.errors]).toEqual([]);
});
