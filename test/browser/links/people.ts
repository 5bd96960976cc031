import { writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import type { Page } from 'puppeteer-core';
import { expect, onTestFinished } from 'vitest';
import type { GroupView } from '../../../core/api/views.ts';
import { findBrowser } from '../../../scripts/find-browser.js';
import type { Target } from '../../../scripts/manifest.js';
import { buildFor, TestBrowser } from '../../support/browser.ts';
import { ask, control } from '../../support/controls.ts';
import { type RelayProcess, startRelay, temporaryDirectory } from '../../support/relay-process.ts';
import { copyCode, giveName, join, makeGroup, openDetails, readTexts, routeOf, rowsOf } from '../../support/steps.ts';

export interface Person {
  name: string;
  browser: TestBrowser;
  page: Page;
}

/** Words to put before and after the browser's program. */
export interface Wrapping {
  before?: string[];
  after?: string[];
}

export async function relayForTest(): Promise<RelayProcess> {
  const relay = await startRelay();
  onTestFinished(relay.kill);
  return relay;
}

async function wrap(target: Target, { before = [], after = [] }: Wrapping): Promise<string> {
  const words = [...before, (await findBrowser(target)) as string, ...after];
  const script = joinPath(temporaryDirectory(), target);
  const quoted = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  writeFileSync(script, `#!/bin/sh\nexec ${quoted.join(' ')} "$@"\n`, { mode: 0o755 });
  return script;
}

/** Someone with a new browser, at the first screen, with their name typed in. */
export async function arrive(name: string, target: Target, relay: string, wrapping?: Wrapping): Promise<Person> {
  const browser = new TestBrowser(target, await buildFor(target, [relay]));
  if (wrapping) browser.program = await wrap(target, wrapping);
  const page = await (await browser.start()).openApp();
  await giveName(page, name);
  return { name, browser, page };
}

/** The first makes a group, and the others join it. Gives the code. */
export async function gather(founder: Person, ...others: Person[]): Promise<string> {
  await makeGroup(founder.page, 'Choir');
  const code = await copyCode(founder.page);
  await Promise.all(others.map(({ page }) => join(page, code)));
  return code;
}

export async function groupId({ page }: Person): Promise<string> {
  return /[0-9a-f]{64}/.exec(await routeOf(page))?.[0] as string;
}

export async function groupOf(person: Person): Promise<GroupView> {
  const reply = await ask(person.page, 'group', { group: await groupId(person) });
  if (!reply.ok) throw new Error(reply.code);
  return reply.value;
}

/** Waits until each one's conversation shows this indicator. */
export async function allShow(indicator: 'Direct' | 'By relay' | 'Offline', ...people: Person[]): Promise<void> {
  const read = ({ page }: Person) => page.evaluate(() => document.querySelector('header [role=status]')?.textContent);
  await expect.poll(() => Promise.all(people.map(read))).toEqual(people.map(() => indicator));
}

/** Waits until each of them has a link to each of the others, and to nobody else. */
export async function allLinked(...people: Person[]): Promise<void> {
  const linksOf = async (person: Person) =>
    (await groupOf(person)).members.flatMap(({ name, linked, me }) => (linked || me ? name : [])).sort();
  const names = people.map(({ name }) => name).sort();
  await expect.poll(() => Promise.all(people.map(linksOf))).toEqual(people.map(() => names));
}

export async function allRead(text: string, ...people: Person[]): Promise<void> {
  for (const { name, page } of people) await expect.poll(() => readTexts(page), { message: name }).toContain(text);
}

export function errorsOf(...people: Person[]): string[] {
  return people.flatMap(({ browser }) => browser.errors);
}

/** Does something on the group's details screen, and goes back to the conversation. */
export async function inDetails({ page }: Person, work: () => Promise<unknown>): Promise<void> {
  await openDetails(page);
  await work();
  await page.evaluate(() => history.back());
  await control(page, 'textbox', 'Message');
}

/** Waits until the member list shows these people so. */
export function sees(person: Person, presence: Record<string, string>): Promise<void> {
  return inDetails(person, async () => await expect.poll(() => rowsOf(person.page, '.state')).toMatchObject(presence));
}
