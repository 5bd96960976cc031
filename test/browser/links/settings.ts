import { expect } from 'vitest';
import type { AppView, IceServer, Presence } from '../../../core/api/views.ts';
import { ask, control, fill, press } from '../../support/controls.ts';
import { routeOf } from '../../support/steps.ts';
import type { Person } from './people.ts';

/** Does something on the settings screen, waits until the worker has it, and goes back. */
async function inSettings({ page }: Person, saved: Partial<AppView>, work: () => Promise<unknown>): Promise<void> {
  const go = (route: string) => page.evaluate((hash) => location.assign(hash), route);
  const from = await routeOf(page);
  await go('#/settings');
  await work();
  await expect.poll(() => ask(page, 'app', {})).toMatchObject({ value: saved });
  await go(from || '#/');
  await page.waitForSelector('summary', { hidden: true });
}

export function setRelayOnly(person: Person, chosen: boolean): Promise<void> {
  return inSettings(person, { directLinks: !chosen }, async () => {
    await (await control(person.page, 'checkbox', 'Relay only')).click();
  });
}

export function setPresence(person: Person, presence: Presence): Promise<void> {
  return inSettings(person, { presence }, async () => {
    await (await control(person.page, 'combobox', 'Your status')).select(presence);
  });
}

export function addTurnServer(person: Person, server: IceServer): Promise<void> {
  const { page } = person;
  return inSettings(person, { iceServers: [server] }, async () => {
    await page.locator('summary::-p-text(Advanced)').click();
    await fill(page, 'Server address', server.url);
    await fill(page, 'User name', server.username);
    await fill(page, 'Password', server.credential);
    await press(page, 'Add server');
  });
}
