import type { Page } from 'puppeteer-core';
import { closeBrowsers, startBrowser, type TestBrowser } from '../support/browser.ts';
import { ask, control, fill, paste, press } from '../support/controls.ts';
import { historyText, RARE_WORD, writeHistory } from '../support/long-history.ts';
import { type RelayProcess, startRelay } from '../support/relay-process.ts';
import { until } from './until.ts';

/** Browsers that hold a long history. They are costly to fill, so benchmarks share them. */

export const LONG = 100_000;
/** For a relay that is given a whole history at once. */
export const UNTHROTTLED = ['--rate', '1000000', '--burst', '1000000'];
export const AUTHORS = 20;

export interface Profile {
  browser: TestBrowser;
  length: number;
  group: string;
  joinMs: number;
  /** For the rare word, the moment that the history has come, and so with no sieve. */
  firstSearchMs: number;
}

const profiles = new Map<number, Profile>();
let relay: RelayProcess | undefined;

/** Pages back through the whole conversation, so that no figure rests on a history that is not all there. */
export async function checkStored(page: Page, group: string, length: number): Promise<void> {
  let left = length;
  for (let before: string | undefined, more = true; more; ) {
    const reply = await ask(page, 'messages', { group, before, limit: 200 });
    if (!reply.ok) throw new Error(reply.code);
    for (const { text } of reply.value.messages.toReversed()) {
      if (text !== historyText(--left)) throw new Error(`Message ${left} is not in its place`);
    }
    [before, more] = [reply.value.messages[0]?.key, reply.value.hasOlder];
  }
  if (left > 0) throw new Error(`${left} messages are missing`);
}

/** Gives the moment at which Join was pressed. */
export async function joinAsReader(browser: TestBrowser, code: string): Promise<{ page: Page; started: number }> {
  const page = await browser.openApp();
  await fill(page, 'Your name', 'Reader');
  await press(page, 'Join a group');
  await paste(page, 'Invite code', code);
  const started = performance.now();
  await press(page, 'Join');
  await control(page, 'textbox', 'Message');
  return { page, started };
}

/** A new person joins a group with a history of this length, and waits for all of it. */
async function fillProfile(length: number): Promise<Profile> {
  relay ??= await startRelay();
  const { code } = await writeHistory(relay.url, length, AUTHORS);
  const browser = await startBrowser('chromium', [relay.url]);
  const { page, started } = await joinAsReader(browser, code);
  const group = await page.evaluate(() => location.hash.slice(-64));
  await until(async () => {
    const reply = await ask(page, 'group', { group });
    return reply.ok && reply.value.last !== null && !reply.value.syncing && reply.value.missing === 0;
  });
  const joinMs = performance.now() - started;
  const found = await ask(page, 'search', { query: RARE_WORD, limit: 30, asker: 'bench' });
  if (!found.ok || found.value.hits.length !== 1) throw new Error('The oldest message was not found');
  const firstSearchMs = performance.now() - started - joinMs;
  await checkStored(page, group, length);
  // Nothing that the join left in memory may help.
  await browser.close();
  await browser.start();
  return { browser, length, group, joinMs, firstSearchMs };
}

export async function profileWith(length: number): Promise<Profile> {
  if (!profiles.has(length)) profiles.set(length, await fillProfile(length));
  return profiles.get(length) as Profile;
}

export async function closeProfiles(): Promise<void> {
  await closeBrowsers();
  await relay?.kill();
  const errors = [...profiles.values()].flatMap(({ browser }) => browser.errors);
  if (errors.length > 0) throw new Error(errors.join('\n'));
}
