import type { Page } from 'puppeteer-core';
import { afterEach, expect, onTestFinished, test } from 'vitest';
import { closeBrowsers, startBrowser, type TestBrowser } from '../support/browser.ts';
import { textOf } from '../support/controls.ts';
import { startForeignRelay } from '../support/foreign-relay.ts';
import { startRelay } from '../support/relay-process.ts';
import { copyCode, giveName, join, makeGroup, openDetails, readLog, say, useRelaysOnly } from '../support/steps.ts';

afterEach(closeBrowsers);

const inTab = (browser: TestBrowser): Promise<Page> => browser.openApp();
const inPopup = (browser: TestBrowser): Promise<Page> => browser.openPopup();

test.each([
  ['Chromium with Chromium, in the toolbar popup', 'chromium', inPopup, startRelay],
  ['Chromium with Firefox', 'firefox', inTab, startRelay],
  ['through a relay that we did not write', 'chromium', inTab, startForeignRelay],
] as const)('two people meet and chat: %s', async (_, guest, open, serve) => {
  const relay = await serve();
  onTestFinished(relay.kill);
  const [adaBrowser, benBrowser] = await Promise.all([
    startBrowser('chromium', [relay.url]),
    startBrowser(guest, [relay.url]),
  ]);

  const ada = await open(adaBrowser);
  await useRelaysOnly(ada);
  await giveName(ada, 'Ada');
  await makeGroup(ada, 'Choir');
  await say(ada, 'We start at seven');
  const code = await copyCode(ada);

  const ben = await open(benBrowser);
  await giveName(ben, 'Ben');
  await join(ben, code);
  await expect.poll(() => readLog(ben)).toEqual([{ author: 'Ada', text: 'We start at seven', mark: null }]);
  await say(ben, 'Schön, 七時に 🎶');
  await expect.poll(() => readLog(ada)).toHaveLength(2);
  await say(ada, 'Bring the scores');

  await expect
    .poll(() => readLog(ada))
    .toEqual([
      { author: 'You', text: 'We start at seven', mark: 'Sent' },
      { author: 'Ben', text: 'Schön, 七時に 🎶', mark: null },
      { author: 'You', text: 'Bring the scores', mark: 'Sent' },
    ]);
  await expect
    .poll(() => readLog(ben))
    .toEqual([
      { author: 'Ada', text: 'We start at seven', mark: null },
      { author: 'You', text: 'Schön, 七時に 🎶', mark: 'Sent' },
      { author: 'Ada', text: 'Bring the scores', mark: null },
    ]);
  await openDetails(ben);
  for (const shown of [/Choir/, /2 members/i, /Ada\s.*Owner/s, /Ben/]) {
    await expect.poll(() => textOf(ben, 'main')).toMatch(shown);
  }
  expect([...adaBrowser.errors, ...benBrowser.errors]).toEqual([]);
});
