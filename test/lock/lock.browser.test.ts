import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, afterEach, expect, test } from 'vitest';
import { unwrap } from '../../core/lock/header.ts';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import { ask, choose, control, fieldValue, paste, press, textOf } from '../support/controls.ts';
import { NodeMember, stopMembers } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { giveName, join, readTexts } from '../support/steps.ts';
import { THOROUGH } from '../support/thorough.ts';
import { headerIn, search } from './profile-files.ts';

const relay = await startRelay();
afterEach(async () => {
  await closeBrowsers();
  expect(stopMembers()).toEqual([]);
});
afterAll(() => relay.kill());

const WORDS = {
  name: 'Benedikt Marrowgate',
  friend: 'Adalberta Quillfeather',
  group: 'Thursday lantern choir',
  before: 'Who has the key to the hall?',
  draft: 'Under the third flowerpot',
  first: 'otter mantel violet spoon',
  second: 'heron kettle amber fig',
};
const LOCKED = { ok: false, code: 'locked' };

const sessionOf = (page) => page.evaluate(() => chrome.storage.session.get(null));
const show = (page, route) => page.evaluate((hash) => void Object.assign(location, { hash }), route);

/** The keys of an unlocked profile, as someone who could read the browser's memory would have them. */
async function keysIn(page) {
  const header = await headerIn(page);
  const stretched = Buffer.from((await sessionOf(page)).unlocked.key, 'base64');
  const key = unwrap(header, stretched);
  expect(key).toHaveLength(32);
  return { key, stretched, wrapped: header.wrapped };
}

/** What the content script of a web page gets when it asks for `storage.session`. */
async function askedByContentScript({ driver }) {
  const site = createServer((_, response) => response.setHeader('Content-Type', 'text/html').end('<p>A page'));
  await once(site.listen(0, '127.0.0.1'), 'listening');
  const page = await driver.newPage({ background: true });
  await page.goto(`http://127.0.0.1:${site.address().port}/`).finally(() => site.close());
  const session = await page.createCDPSession();
  const world = new Promise((resolve) => {
    session.on('Runtime.executionContextCreated', ({ context }) => context.name === 'Coterie' && resolve(context.id));
  });
  await session.send('Runtime.enable');
  const expression = 'chrome.storage.session.get(null).then(JSON.stringify, String)';
  const { result } = await session.send('Runtime.evaluate', { expression, contextId: await world, awaitPromise: true });
  await page.close();
  return result.value;
}

async function typeNew(page, passphrase, verb) {
  await paste(page, 'New passphrase', passphrase);
  await paste(page, 'New passphrase again', passphrase);
  await press(page, verb);
}

async function unlock(page, passphrase) {
  await paste(page, 'Passphrase', passphrase);
  await press(page, 'Unlock');
}

async function meet(target) {
  const [browser, ada] = await Promise.all([
    startBrowser(target, [relay.url]),
    NodeMember.start(WORDS.friend, relay.url),
  ]);
  const group = await ada.makeGroup(WORDS.group);
  await ada.say(group, WORDS.before);
  const page = await browser.openApp();
  await giveName(page, WORDS.name);
  const route = await join(page, (await ada.invite(group)).code);
  await expect.poll(() => readTexts(page)).toEqual([WORDS.before]);
  await paste(page, 'Message', WORDS.draft);
  await expect.poll(() => ask(page, 'group', { group })).toMatchObject({ value: { draft: WORDS.draft } });
  return { browser, ada, group, page, route, bystander: await browser.bystander() };
}

/** Each step shows that the search finds a key while it is in use, and no longer once it is replaced. */
async function turnOn({ browser, page, bystander }) {
  const { key: plain } = await headerIn(bystander);
  expect(search(browser.profile, { plain })).toHaveProperty('plain');
  await show(page, '#/lock');
  await typeNew(page, WORDS.first, 'Turn on the lock');
  await control(page, 'button', 'Lock now');
  const keys = await keysIn(bystander);
  expect(Object.keys(search(browser.profile, { plain, ...keys }))).toEqual(['wrapped']);
  return { plain, ...keys };
}

test('Chromium: the lock keeps all from a copy of the profile, through a change and a kill, and loses nothing', async () => {
  const met = await meet('chromium');
  const { browser, ada, group, page, route, bystander } = met;
  // A field that the app did not make is saved with its tab, so the search would find a draft that was.
  const planted = 'Words in an unguarded field';
  await page.evaluate(
    (value) =>
      document
        .querySelector('main')
        ?.append(Object.assign(document.createElement('textarea'), { value, ariaLabel: 'Bait' })),
    planted,
  );
  const old = await turnOn(met);

  await choose(page, 'Lock when unused for', '5 minutes');
  await press(page, 'Change passphrase');
  await paste(page, 'Current passphrase', WORDS.first);
  await typeNew(page, WORDS.second, 'Change passphrase');
  await expect.poll(() => textOf(page)).toContain('Your passphrase is changed');
  const { key, stretched } = await keysIn(bystander);

  expect(await askedByContentScript(browser)).toContain('Access to storage is not allowed');

  await browser.endWorker();
  await ada.say(group, 'Unread');
  await expect.poll(() => browser.badge()).toBe('1');

  await bystander.evaluate(() => chrome.storage.session.set({ groupName: 'Half typed' }));
  await Promise.all([page.waitForNavigation(), press(page, 'Lock now')]);
  await control(page, 'heading', 'Coterie is locked');
  expect([await ask(page, 'app', {}), await sessionOf(page), await page.title()]).toEqual([LOCKED, {}, 'Coterie']);
  await expect.poll(() => browser.badge()).toBe('');
  await ada.say(group, 'Meanwhile');

  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await expect.poll(() => search(browser.profile, { planted }), { interval: 500 }).toHaveProperty('planted');

  // As after a power cut, which may empty a file that was never flushed.
  await bystander.evaluate(async () => {
    for await (const file of (await navigator.storage.getDirectory()).values())
      await (await file.createWritable()).close();
  });
  await browser.kill();
  expect(search(browser.profile, { ...WORDS, ...old, newKey: key, newStretched: stretched })).toEqual({});

  await browser.start();
  const again = await browser.openApp(route);
  await unlock(again, WORDS.first);
  await expect.poll(() => textOf(again)).toContain('That is not your passphrase');
  await unlock(again, WORDS.second);
  await expect.poll(() => readTexts(again)).toEqual([WORDS.before, 'Unread', 'Meanwhile']);
  expect(await fieldValue(again, 'Message')).toBe(WORDS.draft);

  const { unlocked } = await sessionOf(again);
  await again.keyboard.press('End');
  await expect.poll(async () => (await sessionOf(again)).unlocked.activeAt).toBeGreaterThan(unlocked.activeAt);
  // Five minutes pass, and the worker has ended meanwhile.
  await again.evaluate(
    (held) => chrome.storage.session.set({ unlocked: { ...held, activeAt: Date.now() - 300_000 } }),
    unlocked,
  );
  await Promise.all([again.waitForNavigation(), browser.endWorker()]);
  await control(again, 'heading', 'Coterie is locked');
  expect(await sessionOf(again)).toEqual({});
  expect(await again.content()).not.toContain(WORDS.before);

  const { wrapped } = await headerIn(again);
  await again.evaluate(() => chrome.storage.local.set({ outside: 'the vault' }));
  await erase(again, 'Forgot your passphrase?');
  expect(await again.evaluate(() => chrome.storage.local.get(null))).toEqual({});
  await eraseDamaged(browser, again);
  await browser.kill();
  expect(search(browser.profile, { wrapped, ...WORDS })).toEqual({});
  expect(browser.errors).toEqual([]);
});

/** The spare stands in for a header that is cut off. With no spare either, erasing is the way out. */
async function eraseDamaged(browser, page) {
  const cutFile = () =>
    page.evaluate(async () => {
      for await (const file of (await navigator.storage.getDirectory()).values()) {
        const writer = await file.createWritable({ keepExistingData: true });
        await writer.truncate(20);
        await writer.close();
      }
    });
  const before = await headerIn(page);
  await cutFile();
  await browser.endWorker();
  await expect.poll(() => ask(page, 'app', {})).toMatchObject({ ok: true });
  expect(await headerIn(page)).toEqual(before);

  await cutFile();
  await page.evaluate(async () => {
    for (const name of await navigator.storageBuckets.keys()) await navigator.storageBuckets.delete(name);
  });
  await browser.endWorker();
  await page.reload();
  await erase(page, 'Erase and start again');
}

async function erase(page, offer) {
  await press(page, offer);
  await press(page, 'Erase everything');
  await expect.poll(() => textOf(page, 'dialog')).toContain('Tick the box first');
  await (await control(page, 'checkbox', 'I understand that this cannot be undone')).click();
  await press(page, 'Erase everything');
  expect(await fieldValue(page, 'Your name')).toBe('');
}

test.runIf(THOROUGH)('Firefox: the old key leaves the profile, and what is sent to a locked one arrives', async () => {
  const met = await meet('firefox');
  const { browser, ada, group, page, route, bystander } = met;
  const { wrapped, ...keys } = await turnOn(met);

  await press(page, 'Lock now');
  await expect.poll(() => sessionOf(bystander)).toEqual({});
  await ada.say(group, 'Meanwhile');
  expect(search(browser.profile, { ...WORDS, ...keys })).toEqual({});

  const again = await browser.openApp(route);
  await unlock(again, WORDS.first);
  await expect.poll(() => readTexts(again)).toEqual([WORDS.before, 'Meanwhile']);

  await show(again, '#/lock');
  await press(again, 'Turn off the lock');
  await expect.poll(() => again.evaluate(() => document.activeElement.type)).toBe('password');
  await again.keyboard.type(`${WORDS.first}\n`);
  await control(again, 'button', 'Turn on the lock');
  await browser.kill();
  expect(search(browser.profile, { wrapped, ...WORDS, ...keys })).toEqual({});
  expect(browser.errors).toEqual([]);
});
