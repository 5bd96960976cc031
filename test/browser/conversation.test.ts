import type { Page } from 'puppeteer-core';
import { afterAll, expect, test } from 'vitest';
import { MAX_MESSAGE_BYTES } from '../../core/limits.ts';
import { ask, control, fieldValue, fill, paste, press, textOf } from '../support/controls.ts';
import { historyText, writeHistory } from '../support/long-history.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { join, makeGroup, openDetails, readLog, readTexts, routeOf, say } from '../support/steps.ts';
import { shareBrowser } from './one-browser.ts';

const relay = await startRelay();
afterAll(relay.kill);
const { browser, open, meet } = await shareBrowser(relay.url);

test('a tab and the popup stay in step', async () => {
  const { ada, group, page: tab } = await meet();
  await say(tab, 'From the tab');
  const popup = await browser.openPopup();
  await expect.poll(() => readTexts(popup)).toEqual(['From the tab']);
  await say(popup, 'From the popup');
  await expect.poll(() => ada.texts(group)).toHaveLength(2);
  await ada.say(group, 'From Ada');
  for (const view of [tab, popup]) {
    await expect
      .poll(() => readLog(view))
      .toEqual([
        { author: 'You', text: 'From the tab', mark: 'Sent' },
        { author: 'You', text: 'From the popup', mark: 'Sent' },
        { author: 'Ada', text: 'From Ada', mark: null },
      ]);
  }
  await popup.close();
});

test('each group and view has a route, which Back and a new tab follow', async () => {
  const page = await open();
  const choir = await makeGroup(page, 'Choir');
  await say(page, 'About singing');
  const garden = await makeGroup(page, 'Garden');
  await say(page, 'About seeds');
  expect(garden).toMatch(/^#\/group\/[0-9a-f]{64}$/);
  await openDetails(page);
  expect(await routeOf(page)).toBe(`${garden}/details`);
  await page.goBack();
  await expect.poll(() => readTexts(page)).toEqual(['About seeds']);

  const other = await open(choir);
  await expect.poll(() => readTexts(other)).toEqual(['About singing']);
  for (const [route, shown] of [
    [`${choir}/details`, 'Who may invite'],
    [`${choir}/invite`, 'Add people'],
    ['#/settings', 'Your address'],
    ['#/new', 'Start a group'],
    [`#/group/${'0'.repeat(64)}`, 'Choose a group'],
    ['#/join', 'Use a code'],
    ['#/nowhere', 'Choose a group'],
  ] as const) {
    await other.evaluate((hash) => location.assign(hash), route);
    await expect.poll(() => textOf(other)).toMatch(new RegExp(shown, 'i'));
  }
});

test('an edit to the name and description reaches the other member', async () => {
  const { ada, group, page } = await meet();
  await control(page, 'heading', 'Choir');
  await openDetails(page);
  await press(page, 'Edit');
  await fill(page, 'Group name', 'Chamber choir');
  await fill(page, 'Description', 'Tuesdays');
  await press(page, 'Save');
  await expect
    .poll(() => ada.ask('group', { group }))
    .toMatchObject({ name: 'Chamber choir', description: 'Tuesdays' });

  await ada.ask('editProfile', { group, name: 'Church choir', description: 'Tuesdays at seven' });
  await expect.poll(() => textOf(page, 'main')).toMatch(/Church choir\s+Tuesdays at seven/);
  await expect.poll(() => textOf(page, 'navigation')).toContain('Church choir');
});

/** Turns the wheel over the conversation until `last` shows, and gives each message seen on the way. */
async function scrollUntil(page: Page, deltaY: number, last: string): Promise<Set<string>> {
  const seen = new Set<string>();
  await (await control(page, 'log')).hover();
  await expect
    .poll(async () => {
      const texts = await readTexts(page);
      const first = Number(/\d+/.exec(texts[0] ?? ''));
      expect.soft(texts).toEqual(texts.map((_, index) => historyText(first + index)));
      for (const text of texts) seen.add(text);
      await page.mouse.wheel({ deltaY });
      return texts;
    })
    .toContain(last);
  return seen;
}

test('a long history is paged through in both directions, with nothing skipped or repeated', async () => {
  const length = 400;
  const { code } = await writeHistory(relay.url, length, 3);
  const page = await open();
  const group = (await join(page, code)).slice(-64);
  await expect.poll(() => ask(page, 'group', { group })).toMatchObject({ value: { syncing: false, missing: 0 } });
  await page.reload();
  await expect.poll(async () => (await readTexts(page)).at(-1)).toBe(historyText(length - 1));
  expect(await readTexts(page)).toHaveLength(50);

  expect((await scrollUntil(page, -20_000, historyText(0))).size).toBe(length);
  expect(await readTexts(page)).not.toContain(historyText(length - 1));
  expect((await scrollUntil(page, 20_000, historyText(length - 1))).size).toBe(length);
});

test('markup in names, descriptions and messages stays text', async () => {
  const markup = (what: string): string => `<img id=made src=x><b id=made>${what}</b> &amp; $1`;
  const eve = await NodeMember.start(markup('name'), relay.url);
  const group = await eve.makeGroup(markup('group'));
  await eve.ask('editProfile', { group, name: markup('group'), description: markup('about') });
  await eve.say(group, markup('message'));
  const page = await open();
  await join(page, (await eve.invite(group)).code);

  await expect.poll(() => readLog(page)).toEqual([{ author: markup('name'), text: markup('message'), mark: null }]);
  for (const what of ['group', 'name', 'message']) {
    await expect.poll(() => textOf(page, 'navigation')).toContain(markup(what));
  }
  expect(await page.$('#made')).toBeNull();
  await openDetails(page);
  for (const what of ['group', 'about', 'name']) await expect.poll(() => textOf(page, 'main')).toContain(markup(what));
  expect(await page.$('#made')).toBeNull();
});

test('a message over 16 KiB is refused and kept as the draft, and one of just that size goes', async () => {
  // Two bytes each, so a limit that counted characters would let the longer one pass.
  const largest = 'é'.repeat(MAX_MESSAGE_BYTES / 2);
  const tooLong = `${largest}!`;
  const { ada, group, page } = await meet();
  await paste(page, 'Message', tooLong);
  await page.keyboard.press('Enter');
  await expect.poll(() => textOf(page, 'alert')).toContain('This message is too long: the limit is 16 KiB');
  expect(await fieldValue(page, 'Message')).toBe(tooLong);
  await page.close();

  const again = await open(`#/group/${group}`);
  expect(await fieldValue(again, 'Message')).toBe(tooLong);
  await paste(again, 'Message', largest);
  await again.keyboard.press('Enter');
  await expect.poll(() => ada.texts(group)).toEqual([largest]);
  expect(await fieldValue(again, 'Message')).toBe('');
});
