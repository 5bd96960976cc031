import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startBrowser, type TestBrowser } from '../support/browser.ts';
import { control, fieldValue, press } from '../support/controls.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { startProxy } from '../support/relay-proxy.ts';
import { giveName, makeGroup, readTexts } from '../support/steps.ts';
import { shareBrowser } from './one-browser.ts';

const relay = await startRelay();
const proxy = await startProxy(relay.port);
afterAll(() => {
  proxy.close();
  return relay.kill();
});
const { browser, open, meet } = await shareBrowser(relay.url);

/** Firefox ends an idle background after 30 s. */
const UNATTENDED_MS = 40_000;

let left: { firefox: TestBrowser; code: string; connections: number; longEnough: Promise<void> };

// Firefox is left alone first, so that its time passes while Chromium waits for its alarm.
beforeAll(async () => {
  const firefox = await startBrowser('firefox', [proxy.url]);
  const page = await firefox.openApp();
  await giveName(page, 'Fay');
  await makeGroup(page, 'Choir');
  await press(page, 'Invite');
  const code = await fieldValue(page, 'Invite code');
  await page.waitForSelector('dialog .state.working');
  await page.close();
  left = { firefox, code, connections: proxy.connections, longEnough: setTimeout(UNATTENDED_MS) };
});

test('with no view open, and after the worker has ended, messages arrive and are counted', async () => {
  const choir = await meet('Choir');
  const garden = await meet('Garden');
  await Promise.all([choir.page.close(), garden.page.close()]);
  expect(await browser.badge()).toBe('');

  await choir.ada.say(choir.group, 'One');
  await garden.ada.say(garden.group, 'Two');
  await expect.poll(() => browser.badge()).toBe('2');

  // From here no debugger is attached and no view is open, so only the extension's own alarm can wake it.
  await browser.endWorker();
  await expect.poll(() => browser.hasWorker()).toBe(false);
  await choir.ada.say(choir.group, 'Three');
  await expect.poll(() => browser.badge()).toBe('3');

  const page = await open('#/');
  const counts = () =>
    page.$$eval('.groups li', (rows) =>
      rows.map((row) => [row.querySelector('strong')?.textContent, row.querySelector('.count')?.ariaLabel ?? null]),
    );
  await expect.poll(counts).toEqual([
    ['Choir', '2 unread'],
    ['Garden', '1 unread'],
  ]);
  await (await control(page, 'image', '2 unread')).click();
  await expect.poll(() => readTexts(page)).toEqual(['One', 'Three']);
  await expect.poll(counts).toEqual([
    ['Choir', null],
    ['Garden', '1 unread'],
  ]);
  await expect.poll(() => browser.badge()).toBe('1');
});

test('Firefox, with no view open for 40 s, keeps its connection and counts a message', async () => {
  const { firefox, code, connections, longEnough } = left;
  await longEnough;
  expect(proxy.connections).toBe(connections);
  const ada = await NodeMember.start('Ada', proxy.url);
  await ada.say(await ada.join(code), 'Still there?');
  await expect.poll(() => firefox.badge()).toBe('1');
  expect(firefox.errors).toEqual([]);
});
