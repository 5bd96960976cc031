import { afterAll, expect, test } from 'vitest';
import { shareBrowser } from '../browser/one-browser.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { ask, control, press } from '../support/controls.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { say } from '../support/steps.ts';
import { rowOf, textsOf } from './steps.ts';

const CHANNELS = ['Harvest fair', 'Compost', 'Seed swap', 'Tools to borrow', 'Water'];

const relay = await startRelay();
const { meet } = await shareBrowser(relay.url);
afterAll(() => relay.stop());

test('a busy group fits the popup and the tab, and tells two people of one name apart', async () => {
  const { ada, group, page } = await meet('Allotment club');
  const { code } = await ada.invite(group);
  const [noor, sam, otherSam] = await Promise.all(
    ['Noor Haddad', 'Sam', 'Sam'].map((name) => NodeMember.start(name, relay.url)),
  );
  for (const member of [noor, sam, otherSam]) await member.join(code);
  for (const [index, name] of CHANNELS.entries()) {
    const channel = String(index).repeat(16);
    await ada.ask('saveChannel', { group, channel, name, archived: false });
    if (index < 2) await ada.ask('send', { group, channel, text: 'Welcome', token: name });
  }
  const keyAt = async (member, words) => {
    const find = async () =>
      (await member.ask('messages', { group, limit: 50 })).messages.find(({ text }) => text.includes(words));
    await member.until(group, async () => Boolean(await find()));
    return (await find()).key;
  };
  const me = (await ask(page, 'app', {})).value.me.address;

  await ada.say(group, '**Work day** is Saturday at ten. We need:\n- two wheelbarrows\n- someone with a trailer');
  await ada.ask('pin', { group, key: await keyAt(ada, 'Work day'), on: true });
  for (const [member, emoji] of [
    [noor, '👍'],
    [sam, '👍'],
    [otherSam, '🌱'],
  ]) {
    await member.ask('react', { group, key: await keyAt(member, 'Work day'), emoji, on: true });
  }
  await sam.say(group, 'I can bring the trailer');
  await keyAt(otherSam, 'the trailer');
  await otherSam.say(group, 'The other Sam here. The gate code has changed.');
  const replyTo = await keyAt(noor, 'gate code');
  await noor.ask('send', { group, replyTo, text: '@Ben do you have the new one?', mentions: [me], token: 'reply' });
  await rowOf(page, 'the new one');
  await say(page, 'Yes, it is on the shed door');
  await page.mouse.move(0, 0);

  const addresses = await textsOf(page, '.author code');
  expect([addresses.length, new Set(addresses).size]).toEqual([2, 2]);
  await control(page, 'link', 'Compost 1 unread');
  for (const [name, width, height] of [
    ['popup', 380, 580],
    ['tab', 1100, 760],
  ]) {
    await page.setViewport({ width, height });
    await expectAccessible(page, `busy ${name}`);
    const overflows = (element) => element.scrollWidth > element.clientWidth;
    expect([await page.$eval('.main-pane', overflows), await page.$eval('.log', overflows)]).toEqual([false, false]);
  }

  await page.setViewport({ width: 380, height: 580 });
  await press(page, 'All channels');
  await control(page, 'button', 'New channel');
  await expectAccessible(page, 'all channels');
  await (await control(page, 'link', 'Water')).click();
  await expect.poll(() => textsOf(page, '.chip[aria-current]')).toEqual(['Water']);
  await expect.poll(() => page.evaluate(() => document.activeElement?.ariaLabel)).toBe('Message');
});
