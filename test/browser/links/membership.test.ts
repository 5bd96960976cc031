import { afterEach, expect, test } from 'vitest';
import { closeBrowsers } from '../../support/browser.ts';
import { ask, control, fieldValue, press, textOf } from '../../support/controls.ts';
import { actOn, allSent, enterCode, openDetails, readTexts, rowsOf, say } from '../../support/steps.ts';
import { THOROUGH } from '../../support/thorough.ts';
import {
  allLinked,
  allRead,
  allShow,
  arrive,
  errorsOf,
  gather,
  groupId,
  inDetails,
  type Person,
  relayForTest,
} from './people.ts';

afterEach(closeBrowsers);

async function codeNeedingApproval({ page }: Person): Promise<string> {
  await press(page, 'Invite');
  await control(page, 'textbox', 'Invite code');
  await (await control(page, 'checkbox', 'Needs an admin’s approval')).click();
  await expect.poll(() => textOf(page, 'dialog')).toMatch(/Ready\..*can ask to join/s);
  const code = await fieldValue(page, 'Invite code');
  await page.keyboard.press('Escape');
  return code;
}

async function allList(roles: Record<string, string>, ...people: Person[]): Promise<void> {
  for (const person of people) {
    await inDetails(person, async () => await expect.poll(() => rowsOf(person.page, ':scope > .hint')).toEqual(roles));
  }
}

test.runIf(THOROUGH)('linked members promote, approve, remove and leave', async () => {
  const relay = await relayForTest();
  const [ada, ben, cy] = await Promise.all(['Ada', 'Ben', 'Cy'].map((name) => arrive(name, 'chromium', relay.url)));
  await gather(ada, ben);
  await say(ada.page, 'Before Cy');
  await inDetails(ada, () => actOn(ada.page, 'Ben', 'Make admin'));
  await allList({ Ada: 'Owner', Ben: 'Admin' }, ada, ben);

  await enterCode(cy.page, await codeNeedingApproval(ada));
  await expect.poll(() => textOf(cy.page)).toContain('Waiting for an admin to let you in');
  await expect.poll(() => textOf(ben.page)).toContain('1 person is asking to join');
  expect(await textOf(cy.page)).not.toContain('Before Cy');
  await inDetails(ben, () => press(ben.page, 'Approve Cy'));
  await allRead('Before Cy', cy);
  await allList({ Ada: 'Owner', Ben: 'Admin', Cy: 'Member' }, ada, ben, cy);
  await allLinked(ada, ben, cy);

  await inDetails(ben, () => actOn(ben.page, 'Cy', 'Remove from group'));
  await say(ben.page, 'After Cy');
  await expect.poll(() => textOf(cy.page)).toContain('Ben removed you from this group');
  await allRead('After Cy', ada);
  await allList({ Ada: 'Owner', Ben: 'Admin' }, ada, ben);
  const attempt = await ask(cy.page, 'send', { group: await groupId(cy), text: 'Let me back', token: 'a' });
  expect(attempt).toEqual({ ok: false, code: 'not-a-member' });

  await allSent(ben.page);
  await openDetails(ben.page);
  await press(ben.page, 'Leave group');
  await press(ben.page, 'Leave');
  await expect.poll(() => textOf(ben.page)).toContain('You left this group');
  await allList({ Ada: 'Owner' }, ada);
  // With no link left, only the relay can have taken this.
  await allShow('By relay', ada);
  await say(ada.page, 'After Ben');
  await allSent(ada.page);

  expect(await readTexts(ada.page)).toEqual(['Before Cy', 'After Cy', 'After Ben']);
  expect(await readTexts(ben.page)).toEqual(['Before Cy', 'After Cy']);
  expect(await readTexts(cy.page)).toEqual(['Before Cy']);
  expect(errorsOf(ada, ben, cy)).toEqual([]);
});
