import type { Page } from 'puppeteer-core';
import { afterEach, expect, onTestFinished, test } from 'vitest';
import { readPhrase } from '../../core/identity/phrase.ts';
import { headerIn, search } from '../lock/profile-files.ts';
import { closeBrowsers, startBrowser } from '../support/browser.ts';
import { choose, control, fieldValue, fill, paste, press, textOf } from '../support/controls.ts';
import { NodeMember, stopMembers } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { allSent, giveName, join, readTexts, say } from '../support/steps.ts';

afterEach(closeBrowsers);

const go = (page: Page, route: string) => page.evaluate((hash) => location.assign(hash), route);
const follow = async (page: Page, name: string) => page.locator(`a.row span::-p-text(${name})`).click();
const shows = (page: Page, text: string) => expect.poll(() => textOf(page)).toContain(text);

async function wordsIn(page: Page, name: string): Promise<string[]> {
  return (await control(page, 'list', name)).$$eval('li', (items) => items.map((item) => item.textContent));
}

async function savePhrase(page: Page): Promise<string[]> {
  await press(page, 'Start saving the recovery phrase');
  await press(page, 'Show my phrase');
  const words = await wordsIn(page, 'Recovery phrase');
  await press(page, 'I wrote it down');
  await press(page, 'Finish');
  await shows(page, 'That is not this word');
  for (const label of await page.$$eval('form label', (labels) => labels.map((one) => one.textContent))) {
    await fill(page, label, words[Number(label.slice('Word '.length)) - 1].toUpperCase());
  }
  await press(page, 'Finish');
  await shows(page, 'Your phrase is saved');
  return words;
}

async function link(old: Page, fresh: Page): Promise<void> {
  await press(old, 'Settings');
  await follow(old, 'Devices');
  await press(old, 'Link another browser');
  const code = await fieldValue(old, 'Link code');
  await press(fresh, 'I already use Coterie');
  await follow(fresh, 'Link this browser');
  await paste(fresh, 'Link code', code);
  await press(fresh, 'Continue');
  expect(await wordsIn(fresh, 'Words to compare')).toEqual(await wordsIn(old, 'Words to compare'));
  await shows(old, 'Firefox on');
  await press(fresh, 'They match');
  await shows(fresh, 'Now confirm in your other browser');
  await press(old, 'They match');
  await press(old, 'Done');
}

test('a person saves their phrase, links a browser, retires it, and recovers there after a theft', async () => {
  const relay = await startRelay();
  onTestFinished(relay.kill);
  const browsers = await Promise.all([startBrowser('chromium', [relay.url]), startBrowser('firefox', [relay.url])]);
  const [laptop, desk] = await Promise.all(browsers.map((browser) => browser.openApp()));
  const ada = await NodeMember.start('Ada', relay.url);
  const group = await ada.makeGroup('Choir');
  await giveName(laptop, 'Ben');
  const route = await join(laptop, (await ada.invite(group)).code);
  await say(laptop, 'From the laptop');
  const { key } = await headerIn(laptop);
  const found = (secrets) => Object.keys(search(browsers[0].profile, secrets));
  expect(found({ key })).toEqual(['key']);
  const words = await savePhrase(laptop);
  // The key under which the phrase was stored is gone from the profile's files.
  await expect.poll(() => found({ key, phrase: readPhrase(words.join(' ')).phrase })).toEqual([]);

  await link(laptop, desk);
  await expect.poll(() => textOf(laptop)).toMatch(/Chrome on .*This one.*Firefox on/s);
  await shows(desk, 'Choir');
  await go(desk, route);
  await say(desk, 'From the desk');
  await allSent(desk);
  const { members } = await ada.ask('group', { group });
  expect(members.map(({ name }) => name)).toEqual(['Ada', 'Ben']);

  await go(desk, '#/devices');
  await press(desk, 'Retire this browser');
  await press(desk, 'Erase and retire');
  await control(desk, 'textbox', 'Your name');
  await expect.poll(() => textOf(laptop)).not.toContain('Firefox on');

  // A thief has the laptop from here on.
  await go(laptop, route);
  await press(desk, 'I already use Coterie');
  await follow(desk, 'Recover with your phrase');
  const typed = (list: string[]) => list.map((word, index) => `${index + 1}. ${word.toUpperCase()}`).join('\n');
  await paste(desk, 'Recovery phrase', typed(words.with(6, `${words[6][0]}qq${words[6].slice(1)}`)));
  await shows(desk, 'Word 7,');
  await paste(desk, 'Recovery phrase', typed(words));
  await choose(desk, 'Undo what a thief did', 'Undo nothing');
  await press(desk, 'Recover');
  await shows(desk, 'Choir');
  await go(desk, route);
  await say(desk, 'It is me again');
  await shows(laptop, 'This browser was shut out');
  await ada.until(group, async () => (await ada.texts(group)).length === 3);
  await ada.say(group, 'Welcome back');
  const all = ['From the laptop', 'From the desk', 'It is me again', 'Welcome back'];
  await expect.poll(() => readTexts(desk)).toEqual(all);
  expect(await readTexts(laptop)).toEqual(all.slice(0, 2));
  expect((await ada.ask('group', { group })).members[1]).toMatchObject({
    address: members[1].address,
    recovered: true,
  });

  const phrase = (await ada.ask('showPhrase', { label: 'Node' })).words.join(' ');
  await ada.ask('recover', { phrase, relay: null, undoAfter: null, anyway: false, label: 'Node' });
  await expect.poll(() => textOf(desk)).toMatch(/Ada.? recovered their keys/);
  await press(desk, 'Dismiss');
  await expect.poll(() => textOf(desk)).not.toContain('recovered their keys');
  expect([...stopMembers(), ...browsers.flatMap(({ errors }) => errors)]).toEqual([]);
});
