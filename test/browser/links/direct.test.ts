import { afterEach, expect, test } from 'vitest';
import { closeBrowsers } from '../../support/browser.ts';
import { paste } from '../../support/controls.ts';
import { need } from '../../support/needs.ts';
import { allSent, join, readTexts, say } from '../../support/steps.ts';
import { THOROUGH } from '../../support/thorough.ts';
import { allLinked, allRead, allShow, arrive, errorsOf, gather, type Person, relayForTest, sees } from './people.ts';
import { storedSizes } from './stored-events.ts';

afterEach(closeBrowsers);

/** Longer than anything else that a small group sends, so that a message can be told on the relay by its size. */
const LONG = 12_000;

async function sayLong({ page }: Person, text: string): Promise<void> {
  await paste(page, 'Message', text);
  await page.keyboard.press('Enter');
}

test('Chromium and Firefox chat with the relay stopped, and fill it in afterwards', async (context) => {
  need(context, 'interface');
  const relay = await relayForTest();
  const [ada, fay] = await Promise.all([arrive('Ada', 'chromium', relay.url), arrive('Fay', 'firefox', relay.url)]);
  const code = await gather(ada, fay);
  await allShow('Direct', ada, fay);
  await sees(ada, { Fay: 'Online · Direct link' });
  await sees(fay, { Ada: 'Online · Direct link' });

  await relay.kill();
  const [question, answer] = ['Is anyone there?', 'Loud and clear.'].map((text) => text.padEnd(LONG, '.'));
  await sayLong(ada, question);
  await allRead(question, fay);
  await sayLong(fay, answer);
  await allRead(answer, ada);
  await Promise.all([allSent(ada.page), allSent(fay.page), allShow('Direct', ada, fay)]);

  const longEnvelopes = async () => (await storedSizes(relay.url)).filter((size) => size > LONG).length;
  await relay.restart();
  await expect.poll(longEnvelopes).toBeGreaterThanOrEqual(2);
  await Promise.all([ada.browser.close(), fay.browser.close()]);
  const cy = await arrive('Cy', 'chromium', relay.url);
  await join(cy.page, code);
  await expect.poll(() => readTexts(cy.page)).toEqual([question, answer]);
  expect(errorsOf(ada, fay, cy)).toEqual([]);
});

test.runIf(THOROUGH)('a link returns after the end of the worker, and of the offscreen document', async () => {
  const relay = await relayForTest();
  const [ada, ben] = await Promise.all([arrive('Ada', 'chromium', relay.url), arrive('Ben', 'chromium', relay.url)]);
  await gather(ada, ben);
  await allLinked(ada, ben);
  const endings = {
    worker: () => ada.browser.endWorker(),
    document: () => ada.page.evaluate(() => chrome.offscreen.closeDocument()),
  };

  for (const [name, end] of Object.entries(endings)) {
    // With no relay, no new link can hide the end of the old one.
    await relay.kill();
    await end();
    await allShow('Offline', ada, ben);
    await relay.restart();
    await allShow('Direct', ada, ben);

    await relay.kill();
    await say(ada.page, `After the ${name}`);
    await allRead(`After the ${name}`, ben);
  }
  expect(errorsOf(ada, ben)).toEqual([]);
});
