import { afterAll, expect, onTestFinished, test } from 'vitest';
import { HOUR } from '../../core/scheduling.ts';
import { TestBrowser } from '../support/browser.ts';
import { control, paste, press, textOf } from '../support/controls.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { allSent, copyCode, enterCode, giveName, join, makeGroup, readLog, readTexts, say } from '../support/steps.ts';
import { shareBrowser } from './one-browser.ts';

const relay = await startRelay();
afterAll(relay.kill);
const { browser, open } = await shareBrowser(relay.url);

async function invitation(behindMs = 0, hours?: number) {
  const ada = await NodeMember.start('Ada', relay.url, behindMs);
  const group = await ada.makeGroup('Choir');
  await ada.say(group, 'We start at seven');
  return { ada, group, ...(await ada.invite(group, hours)) };
}

test('with the inviter’s browser closed, a code brings the whole history, and a revoked one says so', async () => {
  const inviter = await new TestBrowser('chromium', browser.extension).start();
  const ada = await inviter.openApp();
  await giveName(ada, 'Ada');
  await makeGroup(ada, 'Choir');
  await say(ada, 'Before any code');
  const revoked = await copyCode(ada);
  await press(ada, 'Invite');
  await press(ada, 'Revoke');
  await press(ada, 'Revoke code');
  await expect.poll(() => textOf(ada, 'dialog')).toContain('This code no longer works');
  await press(ada, 'Close');
  const code = await copyCode(ada);
  await say(ada, 'After the code');
  await allSent(ada);
  await inviter.close();

  const ben = await open();
  await enterCode(ben, revoked);
  await expect.poll(() => textOf(ben, 'alert')).toContain('This code was revoked. Ask for a new one.');
  await press(ben, 'Dismiss');
  await control(ben, 'heading', 'Welcome to Coterie');

  await join(ben, code);
  await expect
    .poll(() => readLog(ben))
    .toEqual([
      { author: 'Ada', text: 'Before any code', mark: null },
      { author: 'Ada', text: 'After the code', mark: null },
    ]);
  await control(ben, 'heading', 'Choir');
  await say(ben, 'Anyone here?');
  await allSent(ben);
  expect(inviter.errors).toEqual([]);
});

test('a damaged code says what is wrong, and one that a mail has mangled still works', async () => {
  const { code } = await invitation();
  const ben = await open();
  await press(ben, 'Join a group');
  for (const [text, complaint] of [
    [code.slice(0, -20), 'This code is cut off.'],
    [code.slice(0, 40) + (code[40] === 'a' ? 'b' : 'a') + code.slice(41), 'This code is mistyped.'],
    ['See you at seven', 'There is no invite code here.'],
  ] as const) {
    await paste(ben, 'Invite code', text);
    await press(ben, 'Join');
    await expect.poll(() => textOf(ben, 'alert')).toContain(complaint);
  }

  const quoted = code.toUpperCase().replace(/.{30}/g, '$&\n> ');
  await paste(ben, 'Invite code', `Hi Ben, here it is:\n> ${quoted}. See you, Ada`);
  await press(ben, 'Join');
  await expect.poll(() => readTexts(ben)).toEqual(['We start at seven']);
});

test('an expired code says so', async () => {
  const { ada, code } = await invitation(48 * HOUR, 1);
  ada.stop();
  const ben = await open();
  await enterCode(ben, code);
  await expect.poll(() => textOf(ben, 'alert')).toContain('This code has expired. Ask for a new one.');
  await press(ben, 'Use another code');
  await control(ben, 'textbox', 'Invite code');
});

test('a join waits for the relay through a closed popup and a restart, and says so', async () => {
  const waiting = 'Waiting for one of the group’s relays to answer';
  const { ada, code } = await invitation();
  ada.stop();
  await relay.kill();
  onTestFinished(async () => void (await relay.restart()));

  const popup = await browser.openPopup();
  await enterCode(popup, code);
  await expect.poll(() => textOf(popup)).toContain(waiting);
  await popup.close();
  await browser.close();

  await browser.start();
  const ben = await open('#/');
  await expect.poll(() => textOf(ben, 'navigation')).toContain('Joining…');
  await ben.locator('nav li a').click();
  await expect.poll(() => textOf(ben, 'main')).toContain(waiting);
  await expect.poll(() => textOf(ben, 'main')).toContain('Cannot be reached');

  await relay.restart();
  await expect.poll(() => readTexts(ben)).toEqual(['We start at seven']);
});
