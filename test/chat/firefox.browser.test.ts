import { afterEach, expect, test } from 'vitest';
import { arrive, errorsOf, gather, relayForTest } from '../browser/links/people.ts';
import { closeBrowsers } from '../support/browser.ts';
import { control, fieldValue, fill, press, textOf } from '../support/controls.ts';
import { readTexts, say } from '../support/steps.ts';
import { THOROUGH } from '../support/thorough.ts';
import { chooseFor, rowOf, textsOf } from './steps.ts';

afterEach(closeBrowsers);

test.runIf(THOROUGH)('Firefox replies, mentions, reacts, edits, deletes and searches', async () => {
  const relay = await relayForTest();
  const people = await Promise.all([arrive('Ann', 'chromium', relay.url), arrive('Fay', 'firefox', relay.url)]);
  await gather(...people);
  const [ann, fay] = people.map(({ page }) => page);
  await say(ann, 'Café at nine?');

  await chooseFor(fay, 'Café', 'Reply');
  await fill(fay, 'Message', 'Yes @a');
  await fay.keyboard.press('Tab');
  await press(fay, 'Emoji');
  await control(fay, 'button', 'grinning face');
  await fill(fay, 'Search emoji', 'croissant\n');
  await expect.poll(() => fieldValue(fay, 'Message')).toBe('Yes @Ann 🥐');
  await fay.keyboard.press('Enter');
  await expect.poll(() => textsOf(ann, '.mention.me, .quote > span')).toEqual(['Café at nine?', '@Ann']);
  await chooseFor(fay, 'Café', '👍');
  await control(ann, 'button', '👍 1');

  await chooseFor(fay, 'Yes', 'Edit');
  await fill(fay, 'Edited message', '**Ten**, rather\n');
  await rowOf(ann, 'Ten, rather');
  const folder = process.env.COTERIE_SCREENSHOTS;
  if (folder) await fay.screenshot({ path: `${folder}/firefox.png` });
  await chooseFor(fay, 'Ten', 'Delete');
  await press(fay, 'Delete for everyone');
  await expect.poll(() => readTexts(ann)).toEqual(['Café at nine?', '']);

  await press(fay, 'Search');
  await fay.waitForSelector('search input:focus');
  await fay.keyboard.type('cafe');
  await expect.poll(() => textOf(fay, 'main')).toContain('Café at nine?');
  expect(errorsOf(...people)).toEqual([]);
});
