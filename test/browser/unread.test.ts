import { afterAll, expect, test } from 'vitest';
import { control } from '../support/controls.ts';
import { startRelay } from '../support/relay-process.ts';
import { readTexts } from '../support/steps.ts';
import { shareBrowser } from './one-browser.ts';

const relay = await startRelay();
afterAll(relay.kill);
const { browser, open, meet } = await shareBrowser(relay.url);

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
    page.$$eval('nav li', (rows) =>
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
