import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join as joinPath } from 'node:path';
import { build } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { mapOf } from '../../core/nodes/doc/layout.ts';
import { NodeSession } from '../../core/nodes/doc/session.ts';
import { emojiData } from '../../scripts/emoji-data.js';
import { ROOT } from '../../scripts/project.js';
import { usedIcons } from '../../scripts/used-icons.js';
import { expectAccessible } from '../support/accessibility.ts';
import { buildFor, closeBrowsers, TestBrowser } from '../support/browser.ts';
import { ask, control, fieldValue, fill, press, textOf } from '../support/controls.ts';
import { NodeMember, stopMembers } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { giveName, makeGroup, openDetails, readTexts } from '../support/steps.ts';

/** The app with the one line that the docs say to add. */
async function buildWithExample(relay) {
  const folder = await buildFor('chromium', [relay]);
  const [, line] = /```ts\n(.*)\n/.exec(await readFile(joinPath(ROOT, 'docs/views.md'), 'utf8'));
  const addLine = async ({ path }) => ({
    contents: (await readFile(path, 'utf8')).replace('new Map<string, Listing>([', (start) => start + line),
    loader: 'ts',
  });
  await build({
    entryPoints: [joinPath(ROOT, 'popup/main.tsx')],
    outdir: joinPath(folder, 'popup'),
    bundle: true,
    splitting: true,
    format: 'esm',
    define: { BUILD_TARGET: '"chromium"' },
    plugins: [
      usedIcons,
      emojiData,
      { name: 'example', setup: (on) => on.onLoad({ filter: /group.views\.ts$/ }, addLine) },
    ],
  });
  return folder;
}

const relay = await startRelay();
const browser = await new TestBrowser('chromium', await buildWithExample(relay.url)).start();
const page = await browser.openApp();
await page.setViewport({ width: 380, height: 580 });
await giveName(page, 'Ann');
const route = await makeGroup(page, 'Choir');
const ben = await NodeMember.start('Ben', relay.url);
const invited = await ask(page, 'invite', {
  group: route.split('/')[2],
  uses: null,
  hours: 1,
  needsApproval: false,
  reuse: false,
});
const group = await ben.join(invited.value.code);

afterAll(async () => {
  const errors = [...stopMembers(), ...browser.errors];
  await closeBrowsers();
  await relay.stop();
  expect(errors).toEqual([]);
});

const goTo = (hash) => page.evaluate((to) => void Object.assign(location, { hash: to }), hash);
const tabs = () => page.$$eval('.view-tabs a', (links) => links.map((link) => link.textContent));

test("the docs' example binds its controls both ways, and hears of routes and data", async () => {
  await goTo(`${route}/meeting`);
  await fill(page, 'Venue', 'Church hall');
  const link = { ask: (name, params) => ben.ask(name, params), clock: ben.host.clock };
  const node = await NodeSession.open(link, group, '6d656574696e67000000000000000000');
  const properties = () => mapOf(node.doc, 'properties');
  await expect.poll(() => node.refresh().then(() => properties().get('venue'))).toBe('Church hall');

  properties().set('venue', 'The barn');
  await expect.poll(() => fieldValue(page, 'Venue')).toBe('The barn');
  expect(await textOf(page, 'log')).toBe('The group has changed');
  const heard = await page.evaluate(async (hash) => {
    const log = document.querySelector('[role=log]');
    location.hash = hash;
    await new Promise((resolve) =>
      new MutationObserver(resolve).observe(log, { characterData: true, childList: true, subtree: true }),
    );
    return log.textContent;
  }, `${route}/meeting/minutes`);
  expect(heard).toBe('Moved to minutes');
});

test('a screen whose code does not come says so, and opens at the next try', async () => {
  const folder = joinPath(browser.extension, 'popup');
  const chunks = readdirSync(folder)
    .map((name) => joinPath(folder, name))
    .filter((path) => readFileSync(path, 'utf8').includes('"lookSave"'));
  for (const chunk of chunks) renameSync(chunk, `${chunk}.away`);
  await goTo(`${route}/look`);
  await expect.poll(() => textOf(page, 'alert')).toBe('This could not be opened');
  for (const chunk of chunks) renameSync(`${chunk}.away`, chunk);
  await Promise.all([page.waitForNavigation(), press(page, 'Try again')]);
  await control(page, 'button', 'Save for everyone');
  await goTo(route);
});

test('the overview leads to what is new, and an admin chooses the views and the skin for everyone', async () => {
  await (await control(page, 'link', 'Overview')).click();
  await expect.poll(() => textOf(page)).toContain('Nothing new');
  await ben.say(group, 'Hello');
  await control(page, 'heading', 'Unread messages');
  expect(await textOf(page)).not.toContain('Nothing new');
  await expectAccessible(page, 'overview');
  expect(await tabs()).toEqual(['Overview', 'Chat', 'Pages', 'Tasks', 'Files', 'Polls', 'Feed']);

  await openDetails(page);
  await page.locator('a[href$="/look"]').click();
  for (const view of ['Tasks', 'Feed']) await (await control(page, 'checkbox', view)).click();
  for (const choice of ['Paper', 'Plum']) await (await control(page, 'radio', choice)).click();
  await expectAccessible(page, 'look');
  await press(page, 'Save for everyone');
  await control(page, 'textbox', 'Message');
  expect(await tabs()).toEqual(['Overview', 'Chat', 'Pages', 'Files', 'Polls']);
  expect(await page.$eval('.view-tabs [aria-current]', (tab) => getComputedStyle(tab).color)).toBe('rgb(116, 57, 173)');
  await expectAccessible(page, 'skinned chat');
  await ben.until(group, ({ look }) => look?.theme === 'paper' && !look.views.includes('tasks'));

  await goTo(`${route}/tasks`);
  await control(page, 'textbox', 'Message');
});

test('back in the chat, a button leads up to what came while another view was open', async () => {
  await expect.poll(() => readTexts(page)).toEqual(['Hello']);
  await (await control(page, 'link', 'Pages')).click();
  await control(page, 'button', 'New page');
  for (let count = 1; count <= 20; count++) await ben.ask('send', { group, text: `News ${count}`, token: `t${count}` });
  await expect.poll(() => page.title()).toContain('20');
  await (await control(page, 'link', 'Chat')).click();
  await press(page, '20 unread');
});

test('a view that is opened from the keyboard leaves the focus on its tab', async () => {
  await (await control(page, 'link', 'Polls')).press('Enter');
  await control(page, 'button', 'New poll');
  expect(await page.evaluate(() => document.activeElement.title)).toBe('Polls');
});
