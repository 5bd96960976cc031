import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CDPSession } from 'puppeteer-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { eventPublicKey, type NostrEvent, STORED_KIND, signEvent } from '../../core/nostr/event.ts';
import { MAX_CONTENT_LENGTH } from '../../core/sync/envelope.ts';
import { ORIGINS } from '../../scripts/launch.js';
import { fieldValue, fill, textOf } from '../support/controls.ts';
import { startRelay } from '../support/relay-process.ts';
import { startProxy } from '../support/relay-proxy.ts';
import { readLog, readTexts } from '../support/steps.ts';
import { shareBrowser } from './one-browser.ts';

const relay = await startRelay();
const proxy = await startProxy(relay.port);
afterAll(() => {
  proxy.close();
  return relay.kill();
});
const { browser, open, meet } = await shareBrowser(proxy.url);

/** The same event with other content, validly signed by a key of the relay's own. */
function resigned(event: NostrEvent, content: string): NostrEvent {
  const secret = randomBytes(32);
  return signEvent({ ...event, pubkey: eventPublicKey(secret), content }, secret, randomBytes(32));
}

test('bad envelopes and frames from a relay change nothing and stop nothing', async () => {
  const { ada, group, page } = await meet();
  proxy.traffic.length = 0;
  await ada.say(group, 'Genuine');
  await expect.poll(() => readTexts(page)).toEqual(['Genuine']);

  const deliveries = proxy.traffic
    .map(String)
    .filter((frame) => frame.startsWith('["EVENT","') && frame.includes(`"kind":${STORED_KIND}`));
  expect(deliveries).not.toEqual([]);
  for (const delivery of deliveries) {
    const [, subscription, event] = JSON.parse(delivery) as [string, string, NostrEvent];
    const altered = Buffer.from(event.content, 'base64').map((byte, index) => (index === 60 ? byte ^ 1 : byte));
    const bad = [
      event,
      resigned(event, event.content),
      { ...event, id: randomBytes(32).toString('hex') },
      resigned(event, Buffer.from(altered).toString('base64')),
      resigned(event, 'A'.repeat(MAX_CONTENT_LENGTH + 4)),
      resigned(event, 'not base64'),
      { ...event, tags: 7 },
      null,
    ];
    for (const copy of bad) proxy.tell(JSON.stringify(['EVENT', subscription, copy]));
  }
  for (const frame of ['', '{', 'null', '[]', '["OK"]', '["WHAT",1]', randomBytes(64)]) proxy.tell(frame);

  // This comes down the same connection, so the rest has been dealt with once it shows.
  await ada.say(group, 'Still here');
  await expect.poll(() => readTexts(page)).toEqual(['Genuine', 'Still here']);
  await fill(page, 'Message', 'So am I\n');
  await expect.poll(() => ada.texts(group)).toEqual(['Genuine', 'Still here', 'So am I']);
});

/** A test cannot fill the disk, and Chromium holds an extension to a quota only if it lacks this permission. */
function dropUnlimitedStorage(): void {
  const file = join(browser.extension, 'manifest.json');
  const manifest = JSON.parse(readFileSync(file, 'utf8'));
  manifest.permissions = manifest.permissions.filter((name: string) => name !== 'unlimitedStorage');
  writeFileSync(file, JSON.stringify(manifest));
}

test('with no room, a message stays in the field and is not sent, and it goes once there is room', async () => {
  const { ada, group, page: before } = await meet();
  await before.close();
  await browser.close();
  dropUnlimitedStorage();
  let session: CDPSession;
  const setQuota = (quotaSize?: number) =>
    session.send('Storage.overrideQuotaForOrigin', { origin: ORIGINS.chromium, quotaSize });
  // Chromium remembers for a while how much room it found, so the quota must be there before the first write.
  await browser.start(async (driver) => {
    session = await (await driver.newPage()).createCDPSession();
    await setQuota(1);
  });
  onTestFinished(async () => void (await setQuota()));

  const page = await open(`#/group/${group}`);
  await fill(page, 'Message', 'No room for this\n');
  await expect.poll(() => textOf(page)).toContain('This device is out of space, so nothing was saved.');
  await expect.poll(() => textOf(page)).toContain('Nothing new can be sent or received.');
  expect(await fieldValue(page, 'Message')).toBe('No room for this');
  expect(await readLog(page)).toEqual([]);
  expect(await ada.texts(group)).toEqual([]);

  await setQuota();
  await page.keyboard.press('Enter');
  await expect.poll(() => readLog(page)).toEqual([{ author: 'You', text: 'No room for this', mark: 'Sent' }]);
  await expect.poll(() => ada.texts(group)).toEqual(['No room for this']);
  await expect.poll(() => textOf(page)).not.toContain('out of space');
});
