import { createServer } from 'node:http';
import { afterAll, afterEach, expect, onTestFinished, test } from 'vitest';
import { arrive, gather, groupId } from '../browser/links/people.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { closeBrowsers } from '../support/browser.ts';
import { ask, choose, control, fieldValue, fill, paste, press, textOf } from '../support/controls.ts';
import { startRelay } from '../support/relay-process.ts';
import { openDetails, readTexts, say } from '../support/steps.ts';
import { chooseFor, isInSight, openMenu, rowOf, textsOf } from './steps.ts';

/** One conversation between two browsers, which each test carries on. Ann owns the group. */

const relay = await startRelay();
const people = await Promise.all(['Ann', 'Ben Okri'].map((name) => arrive(name, 'chromium', relay.url)));
const [ann, ben] = people.map(({ page }) => page);
await ann.setViewport({ width: 380, height: 580 });
await ben.setViewport({ width: 1100, height: 720 });
let group = '';

afterEach(() => expect(people.flatMap(({ browser }) => browser.errors.splice(0))).toEqual([]));
afterAll(async () => {
  await closeBrowsers();
  await relay.stop();
});

const send = (page, text) => ask(page, 'send', { group, text, token: crypto.randomUUID() });
const focused = (page) => page.evaluate(() => document.activeElement?.ariaLabel);
const remembered = (page) => page.evaluate(async () => JSON.stringify(await chrome.storage.session.get()));

test('typing shows to a linked member, and a message then shows as delivered', async () => {
  await gather(...people);
  group = await groupId(people[0]);
  await expect.poll(() => textOf(ann)).toContain('Direct');
  await fill(ben, 'Message', 'Where do we meet?');
  await expect.poll(() => textsOf(ann, '.typing')).toEqual(['Ben Okri is typing…']);
  await ben.keyboard.press('Enter');
  await control(ben, 'image', 'Delivered');
  await expect.poll(async () => (await textsOf(ann, '.divider'))[0]).toBe('Today');
  await expect.poll(() => textsOf(ann, '.typing')).toEqual(['']);
});

test('a reply quotes, and the keyboard alone reaches it', async () => {
  await rowOf(ann, 'Where do we meet?');
  await (await control(ann, 'log')).focus();
  await ann.keyboard.press('Tab');
  expect(await focused(ann)).toBe('Message actions');
  await ann.keyboard.press('Enter');
  await control(ann, 'dialog', 'Message actions');
  await expectAccessible(ann, 'message menu');
  await press(ann, 'Reply');
  await expect.poll(() => focused(ann)).toBe('Message');
  await expectAccessible(ann, 'replying');
  await ann.keyboard.type('At the chapel\n');
  expect(await (await rowOf(ben, 'At the chapel')).$eval('.quote', (quote) => quote.innerText)).toBe(
    'You\nWhere do we meet?',
  );
});

test('reactions come from the menu and the picker, add up, and can be taken back', async () => {
  await chooseFor(ben, 'At the chapel', '👍');
  await chooseFor(ann, 'At the chapel', 'More emoji');
  await control(ann, 'button', 'grinning face');
  await expectAccessible(ann, 'emoji picker');
  await fill(ann, 'Search emoji', 'church\n');
  // It moves the other one aside.
  await control(ann, 'button', '⛪️ 1');
  await press(ann, '👍 1');
  await expect.poll(() => textsOf(ben, '.reactions button')).toEqual(['👍 2', '⛪️ 1']);
  await press(ben, '👍 2');
  await expect.poll(async () => (await textsOf(ann, '.reactions button')).toSorted()).toEqual(['⛪️ 1', '👍 1']);
});

test('a mention is completed, and marked for the one it names', async () => {
  await fill(ann, 'Message', 'Bring the scores @ok');
  await control(ann, 'option', 'Ben Okri');
  await expectAccessible(ann, 'mention list');
  await ann.keyboard.press('Enter');
  expect(await fieldValue(ann, 'Message')).toBe('Bring the scores @Ben Okri ');
  await ann.keyboard.type('please\n');
  await expect.poll(() => textsOf(ben, '.mention.me')).toEqual(['@Ben Okri']);
});

test('formatting shows, right-to-left text runs its way, and a message loads nothing', async () => {
  const asked = [];
  const site = createServer((request, response) => asked.push(request.url) && response.end());
  site.on('connection', () => asked.push('a connection'));
  await new Promise((resolve) => site.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void site.close());
  const url = `http://127.0.0.1:${site.address().port}`;
  await paste(
    ben,
    'Message',
    `**Sunday**, at _ten_:\n- \`Gloria\`\n- ![Sanctus](${url}/a.png)\n> mind the steps\n<img src="${url}/b">`,
  );
  await ben.keyboard.press('Enter');
  await send(ben, 'שלום לכולם!');
  const row = await rowOf(ann, 'Sunday');
  const tags = await row.$$eval('.text *', (all) => [...new Set(all.map(({ localName }) => localName))].sort());
  expect(tags).toEqual(['a', 'blockquote', 'code', 'em', 'li', 'p', 'strong', 'ul']);
  expect(await (await rowOf(ann, 'שלום')).$eval('.text', (text) => getComputedStyle(text).direction)).toBe('rtl');
  await ann.evaluate((own) => fetch(`${own}/last`, { mode: 'no-cors' }).then(() => null), url);
  expect(asked).toEqual(['a connection', '/last']);
  await expectAccessible(ann, 'conversation');
  await expectAccessible(ben, 'conversation in a tab');
});

test("one's own message is edited from the keyboard, and the draft waits meanwhile", async () => {
  await say(ben, 'I have sixx copies');
  await ben.keyboard.press('ArrowUp');
  expect(await fieldValue(ben, 'Edited message')).toBe('I have sixx copies');
  await expectAccessible(ben, 'editing');
  await fill(ben, 'Edited message', 'I have six copies\n');
  await expect.poll(async () => (await rowOf(ann, 'six copies')).evaluate((row) => row.innerText)).toContain('edited');
  await fill(ben, 'Message', 'Half a thought');
  await chooseFor(ben, 'six copies', 'Edit');
  await control(ben, 'textbox', 'Edited message');
  await ben.keyboard.press('Escape');
  expect(await fieldValue(ben, 'Message')).toBe('Half a thought');
});

test("an admin deletes another's message, a member only their own, and both are told of relays", async () => {
  await openMenu(ben, 'At the chapel');
  expect(await textOf(ben, 'dialog')).not.toMatch(/Delete|Edit/);
  await ben.keyboard.press('Escape');
  await chooseFor(ben, 'six copies', 'Edit');
  await expect.poll(() => remembered(ben)).toContain('six copies');
  await chooseFor(ann, 'six copies', 'Delete');
  await expect.poll(() => textOf(ann, 'dialog')).toContain('A relay may still keep an encrypted copy');
  await expectAccessible(ann, 'deleting');
  await press(ann, 'Delete for everyone');
  await expect.poll(() => focused(ann)).toBe('Conversation');
  await expect.poll(() => remembered(ben)).not.toContain('six copies');
  expect(await fieldValue(ben, 'Message')).toBe('Half a thought');
  await chooseFor(ben, 'שלום', 'Delete');
  await press(ben, 'Delete for everyone');
  for (const page of [ann, ben]) {
    await expect
      .poll(() => textsOf(page, '.absence'))
      .toEqual(['This message was deleted.', 'Ann deleted this message.']);
  }
});

test('a message that waits for a file is not sent when the file is taken away', async () => {
  await (await control(ben, 'textbox', 'Message')).evaluate(async (field) => {
    const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    const clipboardData = new DataTransfer();
    clipboardData.items.add(new File([new Uint8Array(20_000_000)], 'film.bin'));
    field.dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
    await frame();
    field.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
    document.querySelector('[aria-label="Remove film.bin"]').click();
    await frame();
    await frame();
  });
  expect(await fieldValue(ben, 'Message')).toBe('Half a thought');
});

test('a channel has its own count and draft, and the app opens on it again', async () => {
  await press(ann, 'New channel');
  await expectAccessible(ann, 'new channel');
  await fill(ann, 'Channel name', '#Tenors\n');
  await expect.poll(() => textsOf(ann, '.chip[aria-current]')).toEqual(['Tenors']);
  await say(ann, 'Louder in bar nine');
  await (await control(ben, 'link', 'Tenors 1 unread')).click();
  await expect.poll(() => readTexts(ben)).toEqual(['Louder in bar nine']);
  await fill(ben, 'Message', 'How loud');
  await expect
    .poll(() => ask(ben, 'group', { group }))
    .toMatchObject({ value: { channels: [{}, { draft: 'How loud' }] } });
  const again = await people[1].browser.openApp();
  expect(await fieldValue(again, 'Message')).toBe('How loud');
  await again.close();
  const popup = await people[1].browser.openPopup();
  await fill(popup, 'Message', 'How loud, then');
  const button = await control(popup, 'button', 'Open in a tab');
  const known = new Set(people[1].browser.driver.targets());
  const opened = people[1].browser.driver.waitForTarget((found) => !known.has(found) && found.url().includes('?tab'));
  await button.evaluate((element) => void setTimeout(() => element.click()));
  const tab = await (await opened).asPage();
  await expect.poll(() => fieldValue(tab, 'Message')).toBe('How loud, then');
  await tab.close();
  await (await control(ann, 'link', 'General')).click();
  await control(ann, 'textbox', 'Message');
});

test('a change that comes in the same frame as a scroll upwards does not undo it', async () => {
  await rowOf(ann, 'At the chapel');
  await ann.$eval('[role=log]', async (log) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    // The app would hear of the scroll only at the next frame.
    addEventListener('scroll', (event) => event.stopPropagation(), { capture: true, once: true });
    log.scrollTop = 0;
  });
  await ask(ann, 'setAlerts', { group, level: null });
  await control(ann, 'button', 'Jump to the newest');
  expect(await ann.$eval('[role=log]', (log) => log.scrollTop)).toBe(0);
  await press(ann, 'Jump to the newest');
  await expect.poll(() => ann.$('.jump')).toBeNull();
});

test('a line stands at the first unread message, and a pin and a quote jump far back', async () => {
  await chooseFor(ann, 'At the chapel', 'Pin');
  for (let count = 1; count <= 70; count++) await send(ann, `Bar ${count}.`);
  await ben.bringToFront();
  await (await control(ben, 'link', 'General 70 unread')).click();
  expect(await fieldValue(ben, 'Message')).toBe('Half a thought');
  await press(ben, '70 unread');
  await expect.poll(async () => isInSight(await rowOf(ben, 'Bar 1.'))).toBe(true);
  expect(await (await rowOf(ben, 'Bar 1.')).evaluate((row) => row.innerText)).toMatch(/^New messages/);
  await expectAccessible(ben, 'unread line');
  await press(ben, 'Jump to the newest');

  await press(ann, 'Pinned messages');
  await expect.poll(() => textOf(ann, 'dialog')).toContain('At the chapel');
  await expectAccessible(ann, 'pins');
  await ann.click('.pins .row');
  await expect.poll(async () => isInSight(await rowOf(ann, 'At the chapel'))).toBe(true);
  await ann.$eval('[role=log]', (log) => log.scrollBy(0, 200));
  await ann.$eval('button.quote', (quote) => quote.click());
  await expect.poll(async () => isInSight(await rowOf(ann, 'Where do we meet?'))).toBe(true);
  await press(ann, 'Jump to the newest');

  await press(ben, 'Pinned messages');
  await press(ben, 'Unpin');
  await expect.poll(() => textOf(ben, 'dialog')).toContain('Nothing is pinned here');
  await ben.keyboard.press('Escape');
  await expect.poll(() => ask(ann, 'pins', { group })).toEqual({ ok: true, value: [] });
});

test('the Enter that ends a composition does not send, and the next one does', async () => {
  const session = await ann.createCDPSession();
  await (await control(ann, 'textbox', 'Message')).focus();
  await session.send('Input.imeSetComposition', { text: 'うた', selectionStart: 2, selectionEnd: 2 });
  await session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 13 });
  await session.send('Input.insertText', { text: '歌' });
  expect(await fieldValue(ann, 'Message')).toBe('歌');
  await ann.keyboard.press('Enter');
  await expect.poll(async () => (await readTexts(ben)).slice(-2)).toEqual(['Bar 70.', '歌']);
});

test('what comes while the user is in another window stays unread, and a long message comes folded', async () => {
  await expect.poll(() => people[1].browser.badge()).toBe('');
  await ben.evaluate(() => dispatchEvent(new Event('blur')));
  await send(ann, `${'La\n'.repeat(200)}Amen`);
  const row = await rowOf(ben, 'La\nLa');
  await expect.poll(() => row.evaluate(({ innerText }) => innerText)).toMatch(/^New messages.*La\s+Read more/s);
  await expect.poll(() => people[1].browser.badge()).toBe('1');
  await press(ben, 'Read more');
  await rowOf(ben, 'Amen');
  await expect.poll(() => people[1].browser.badge()).toBe('');
});

test('a muted group leaves the toolbar quiet', async () => {
  await openDetails(ben);
  await send(ann, 'Anyone there?');
  await expect.poll(() => people[1].browser.badge()).toBe('1');
  await choose(ben, 'Notify me of', 'Nothing (muted)');
  await expect.poll(() => people[1].browser.badge()).toBe('');
  await choose(ben, 'Notify me of', 'Mentions only');
  await fill(ann, 'Message', '@Ben Okri\n');
  await expect.poll(() => ask(ben, 'group', { group })).toMatchObject({ value: { unread: 2, alerting: 1 } });
  await expect.poll(() => people[1].browser.badge()).toBe('1');
  await expectAccessible(ben, 'details in a tab');
  await press(ben, 'Back');
});

test('an admin makes messages disappear, everyone is told, and they go from both screens', async () => {
  await openDetails(ann);
  await choose(ann, 'Disappearing messages', '1 week');
  await press(ann, 'Tenors');
  await expectAccessible(ann, 'channel settings');
  await press(ann, 'Archive');
  await expect.poll(() => textsOf(ben, '.chip bdi')).toEqual(['General']);
  await press(ann, 'Tenors Archived');
  await press(ann, 'Restore');
  await expect.poll(() => textsOf(ben, '.chip bdi')).toEqual(['General', 'Tenors']);
  await press(ann, 'Back');
  await expect.poll(() => textOf(ben, 'log')).toContain('Ann set new messages to disappear after 1 week.');
  await send(ann, 'For a week');
  await ask(ann, 'setLifetime', { group, seconds: 1 });
  await send(ann, 'For a second');
  await ask(ann, 'setLifetime', { group, seconds: null });
  for (const page of [ann, ben]) {
    await expect.poll(() => textOf(page, 'log')).toContain('turned off disappearing messages');
    await expect.poll(async () => (await readTexts(page)).at(-1)).toBe('For a week');
  }
  await expectAccessible(ann, 'disappearing');
});

test('deleting the group takes an edit that was left half done', async () => {
  await chooseFor(ann, 'For a week', 'Edit');
  await expect.poll(() => remembered(ann)).toContain('For a week');
  await ask(ann, 'deleteGroup', { group });
  await expect.poll(() => remembered(ann)).not.toMatch(/For a week|intent/);
});
