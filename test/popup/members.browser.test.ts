import type { Page } from 'puppeteer-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { shareBrowser } from '../browser/one-browser.ts';
import { choose, control, fieldValue, fill, press, textOf } from '../support/controls.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { actOn, copyCode, enterCode, makeGroup, openDetails, readTexts, rowsOf, say } from '../support/steps.ts';

const relay = await startRelay();
afterAll(relay.kill);
const { browser, open } = await shareBrowser(relay.url);

/** Ben, in the browser, owns a new group. */
async function found(): Promise<{ page: Page; group: string }> {
  const page = await open('#/');
  return { page, group: (await makeGroup(page, 'Garden')).slice(-64) };
}

async function foundWithAda(): Promise<{ page: Page; group: string; ada: NodeMember }> {
  const { page, group } = await found();
  const ada = await NodeMember.start('Ada', relay.url);
  await ada.join(await copyCode(page));
  await expect.poll(() => textOf(page, 'main')).toContain('2 members');
  return { page, group, ada };
}

async function codeWith(page: Page, option: () => Promise<unknown>): Promise<string> {
  await press(page, 'Invite');
  const usual = await fieldValue(page, 'Invite code');
  await option();
  await expect.poll(() => fieldValue(page, 'Invite code')).not.toBe(usual);
  await expect.poll(() => textOf(page, 'dialog')).toContain('Ready.');
  const code = await fieldValue(page, 'Invite code');
  await page.keyboard.press('Escape');
  return code;
}

async function knock(name: string, text: string): Promise<NodeMember> {
  const member = await NodeMember.start(name, relay.url);
  await member.ask('join', { text });
  return member;
}

const standingOf = async (member: NodeMember, group: string) => (await member.ask('group', { group })).standing;

test('a request to join waits through a closed popup', async () => {
  const ada = await NodeMember.start('Ada', relay.url);
  const group = await ada.makeGroup('Garden');
  const { code } = await ada.ask('invite', { group, uses: null, hours: 1, needsApproval: true, reuse: false });
  const closing = await browser.openPopup();
  await enterCode(closing, code as string);
  await expect.poll(() => textOf(closing)).toContain('Waiting for an admin');
  await closing.close();

  const popup = await browser.openPopup();
  await expect.poll(() => textOf(popup)).toContain('Waiting for an admin');
  await ada.until(group, ({ requests }) => requests.length === 1);
  const [{ id: member }] = (await ada.ask('group', { group })).requests;
  await ada.ask('answerRequest', { group, member, approve: true });
  await say(popup, 'Thank you');
  await expect.poll(() => ada.texts(group)).toEqual(['Thank you']);
  await popup.close();
});

test('one request is declined, and another is let in and then removed with their messages', async () => {
  const { page, group } = await found();
  const code = await codeWith(page, async () => (await control(page, 'checkbox', 'Needs an admin’s approval')).click());
  const [cy, eve] = await Promise.all([knock('Cy', code), knock('Eve', code)]);
  await expect.poll(() => textOf(page)).toContain('2 people are asking to join');
  await press(page, 'Review');
  await press(page, 'Decline Cy');
  await expect.poll(() => standingOf(cy, group)).toMatchObject({ state: 'join-failed', reason: 'invite-declined' });
  await press(page, 'Approve Eve');
  await eve.until(group, ({ standing }) => standing.state === 'member');
  await eve.say(group, 'Cheap seeds here');

  // Ben is in the details, so the message stays unread until he is back in the conversation.
  await expect.poll(() => page.title()).toBe('(1) Coterie');
  await press(page, 'Back');
  await expect.poll(() => readTexts(page)).toEqual(['Cheap seeds here']);
  await expect.poll(() => page.title()).toBe('Coterie');

  await openDetails(page);
  await actOn(page, 'Eve', 'Remove from group', 'Also remove their messages');
  await expect.poll(() => standingOf(eve, group)).toMatchObject({ state: 'removed' });
  await press(page, 'Back');
  await say(page, 'Quiet again');
  expect(await readTexts(page)).toEqual(['Quiet again']);
});

test('a member is made an admin, made a member again, and handed the group', async () => {
  const { page, group, ada } = await foundWithAda();
  await openDetails(page);
  for (const [verb, roles] of [
    ['Make admin', { Ada: 'Admin', Ben: 'Owner' }],
    ['Remove as admin', { Ada: 'Member', Ben: 'Owner' }],
    ['Hand over the group', { Ada: 'Owner', Ben: 'Admin' }],
  ] as const) {
    await actOn(page, 'Ada', verb);
    await expect.poll(() => rowsOf(page, ':scope > .hint')).toEqual(roles);
    await ada.until(group, ({ members }) => members.find(({ me }) => me)?.role === roles.Ada.toLowerCase());
  }
  await control(page, 'button', 'Leave group');
});

test('once only admins may invite, a member cannot', async () => {
  const { page, group, ada } = await foundWithAda();
  await openDetails(page);
  await choose(page, 'Who may invite', 'Admins only');
  await ada.until(group, ({ whoMayInvite }) => whoMayInvite === 'admins');
  await expect(ada.invite(group)).rejects.toMatchObject({ code: 'not-allowed' });
});

test('a code for one person lets in only the first', async () => {
  const { page, group } = await found();
  const code = await codeWith(page, () => choose(page, 'Works for', 'One person'));
  await (await NodeMember.start('Ada', relay.url)).join(code);
  await openDetails(page);
  await expect.poll(() => textOf(page, 'main')).toMatch(/Used up\s.*1 of 1 joined/);
  const late = await knock('Cy', code);
  await expect.poll(() => standingOf(late, group)).toMatchObject({ state: 'join-failed', reason: 'invite-used' });
});

test('a group moves to another relay, and its members follow', async () => {
  const other = await startRelay();
  onTestFinished(other.kill);
  const { page, group, ada } = await foundWithAda();
  await openDetails(page);
  await press(page, 'Change relays');
  await fill(page, 'Another relay', `${other.url}\n`);
  await control(page, 'button', `Remove ${other.url}`);
  await press(page, `Remove ${relay.url}`);
  await press(page, 'Save');
  await ada.until(group, ({ relays }) => relays.length === 1 && relays[0].url.startsWith(other.url));

  await relay.kill();
  onTestFinished(async () => void (await relay.restart()));
  await press(page, 'Back');
  await say(page, 'From the new place');
  await expect.poll(() => ada.texts(group)).toEqual(['From the new place']);
});
