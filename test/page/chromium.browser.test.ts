import { expect, test } from 'vitest';
import { textOf } from '../support/controls.ts';
import { findingTests } from './finding.ts';
import { shareScene } from './scene.ts';
import { signingTests } from './signing.ts';
import { pre } from './site.ts';
import { trustingTests } from './trusting.ts';

const scene = shareScene('chromium');

findingTests(scene);

test('the popup leads to "This page"', async () => {
  const { reader, site, notice, forged } = scene;
  await reader.browser.bystander();
  await reader.visit(site.serve(pre(notice) + pre(forged)));
  const popup = await reader.browser.openPopup();
  await popup.locator('::-p-aria(This page 2 signed texts)').click();
  await expect.poll(() => textOf(popup)).toMatch(/Signed by Ada.*Pay 100 coins.*Does not match/s);
  await popup.close();
});

test('a page with no signed text never wakes the worker, and badges outlive it', async () => {
  const { reader, site, notice, samples } = scene;
  const { browser, page } = reader;
  // An open view would wake the worker itself.
  await reader.app.goto('about:blank');
  await reader.visit(site.serve(`<p>BEGIN here. Signature: none.</p>${pre(samples[0].publicKey)}`));
  await browser.endWorker();
  await expect.poll(() => browser.hasWorker()).toBe(false);
  const session = await page.createCDPSession();
  const loaded = new Promise((resolve) => {
    session.on('Debugger.scriptParsed', ({ url }) => url.endsWith('content/marks.js') && resolve(url));
  });
  await session.send('Debugger.enable');
  await page.reload();
  await loaded;
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 500)));
  await session.detach();
  expect(await browser.hasWorker()).toBe(false);

  await page.evaluate((html) => document.body.insertAdjacentHTML('beforeend', html), pre(notice));
  await expect.poll(() => browser.hasWorker()).toBe(true);
  await reader.app.goBack();
  await expect.poll(() => reader.badges()).toEqual(['good: Signed by Ada']);
  await browser.endWorker();
  const keys = await reader.app.evaluate(() => chrome.runtime.sendMessage({ name: 'listKeys', params: {} }));
  const params = { id: keys.value.find(({ name }) => name === 'Ada').id };
  const rename = (name: string) =>
    reader.app.evaluate((all) => chrome.runtime.sendMessage({ name: 'renameKey', params: all }), { ...params, name });
  await rename('Ada L.');
  await expect.poll(() => reader.badges()).toEqual(['good: Signed by Ada L.']);
  await rename('Ada');
});

signingTests(scene);
trustingTests(scene);

test('a script that an update has orphaned takes its badges away', async () => {
  const { reader, site, notice } = scene;
  await reader.visit(site.serve(pre(notice)));
  await expect.poll(() => reader.badges()).toEqual(['good: Signed by Ada']);
  await reader.app.close();
  await reader.browser.driver.installExtension(reader.browser.extension);
  await expect.poll(async () => [await reader.countBadges(), await reader.tinted()]).toEqual([0, []]);
});
