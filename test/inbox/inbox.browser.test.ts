import { afterAll, expect, test } from 'vitest';
import { shareBrowser } from '../browser/one-browser.ts';
import { expectAccessible } from '../support/accessibility.ts';
import { control, fieldValue, paste, press, textOf } from '../support/controls.ts';
import { NodeMember } from '../support/node-member.ts';
import { startRelay } from '../support/relay-process.ts';
import { openDetails, readTexts, say } from '../support/steps.ts';

const relay = await startRelay();
afterAll(relay.kill);
const { open, meet } = await shareBrowser(relay.url);

const requestsOf = async (member) => (await member.ask('inbox', {})).requests;

test('strangers write to a contact code, and are accepted, declined or blocked', async () => {
  const ben = await open('#/');
  await press(ben, 'Write to someone');
  await press(ben, 'Show my contact code');
  const to = await fieldValue(ben, 'Your contact code');
  await expect.poll(() => textOf(ben)).toContain('Requests wait for you while your browser is closed');
  await expectAccessible(ben, 'contact-code');
  await press(ben, 'Back');

  const [ada, dee, mal] = await Promise.all(['Ada', 'Dee', 'Mal'].map((name) => NodeMember.start(name, relay.url)));
  const { group } = await ada.ask('writeTo', { to });
  await ada.say(group, 'Is this Ben from the choir?');
  await dee.ask('inviteTo', { group: await dee.makeGroup('<b>Bargains</b>'), to });
  await mal.ask('writeTo', { to });
  await ada.until(group, ({ request }) => request === 'received');
  const waiting = await control(ben, 'link', '3 requests are waiting');
  await expectAccessible(ben, 'welcome-requests');
  await waiting.click();
  await expect.poll(() => textOf(ben)).toContain('Invites you to “<b>Bargains</b>”');
  await expectAccessible(ben, 'requests');

  await press(ben, 'Decline Dee');
  await press(ben, 'Block Mal');
  await press(ben, 'Block');
  await control(ben, 'button', 'Unblock Mal');
  expect(await textOf(ben)).not.toContain('Bargains');
  await expectAccessible(ben, 'requests-blocked');
  await press(ben, 'Accept Ada');
  await expect.poll(() => readTexts(ben)).toEqual(['Is this Ben from the choir?']);
  await say(ben, 'It is');
  await expect.poll(() => ada.texts(group)).toEqual(['Is this Ben from the choir?', 'It is']);
  expect(await ada.ask('group', { group })).toMatchObject({ name: 'Ben', request: 'accepted' });

  await ben.locator('a[title="Conversation details"]').click();
  await control(ben, 'button', 'Leave conversation');
  await expectAccessible(ben, 'pair-details');
  await press(ben, 'Back');
  await ada.ask('leave', { group });
  await expect.poll(() => textOf(ben)).toContain('Ada left this conversation');
});

test('a member is written to privately and invited to a group, and the sender sees how far each has got', async () => {
  const { ada, page: ben } = await meet();
  await ada.ask('setInbox', { on: false });
  await openDetails(ben);
  await ben.locator('button[aria-haspopup=dialog] bdi::-p-text(Ada)').click();
  await expectAccessible(ben, 'member-dialog');
  await press(ben, 'Message privately');
  await control(ben, 'heading', 'Ada');
  await say(ben, 'A word in private');
  await expect.poll(() => textOf(ben)).toContain('It has not reached them yet');
  await ada.ask('setInbox', { on: true });
  await expect.poll(() => textOf(ben)).toContain('It has reached their browser');
  await expectAccessible(ben, 'pair-received');
  const { group } = await ada.ask('acceptRequest', { request: (await requestsOf(ada))[0].id });
  await expect.poll(() => textOf(ben)).toContain('They can now read what you have written');
  await expect.poll(() => ada.texts(group)).toEqual(['A word in private']);

  const cyd = await NodeMember.start('Cyd', relay.url);
  const other = await open('#/new');
  await paste(other, 'Group name', 'Altos');
  await press(other, 'Create');
  await press(other, 'Invite');
  // The dialog grows until then.
  await expect.poll(() => textOf(other, 'dialog')).toMatch(/Ready\..*Active/s);
  await other.locator('summary::-p-text(Send to one person)').click();
  await paste(other, 'Contact code or address', (await cyd.ask('contactCode', {})).code);
  await press(other, 'Send invitation');
  await expect.poll(() => textOf(other, 'dialog')).toMatch(/Received.*For Cyd/s);
  await expectAccessible(other, 'invite-by-address');

  await ben.bringToFront();
  await ben.locator('a[title="Conversation details"]').click();
  await press(ben, 'Invite to a group');
  await ben.locator('dialog bdi::-p-text(Altos)').click();
  await expect.poll(() => textOf(ben, 'dialog')).toContain('Received');
  await expectAccessible(ben, 'invite-to-group');
  expect(await requestsOf(ada)).toMatchObject([{ kind: 'group', title: 'Altos', from: { name: 'Ben' } }]);
});
