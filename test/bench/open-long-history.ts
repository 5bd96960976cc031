import { setTimeout } from 'node:timers/promises';
import type { Page } from 'puppeteer-core';
import { APP_TAB, showFile } from '../../scripts/launch.js';
import { closeBrowsers, startBrowser, type TestBrowser } from '../support/browser.ts';
import { ask, control, fill, paste, press } from '../support/controls.ts';
import { historyText, writeHistory } from '../support/long-history.ts';
import { type RelayProcess, startRelay } from '../support/relay-process.ts';
import { type Benchmark, median } from './benchmark.ts';

const LONG = 100_000;
const SHORT = 1000;
const AUTHORS = 20;
const SHOWN = 50;
const ROUNDS = 15;
const POLL_MS = 100;
const LIMIT_MS = 600_000;

interface Profile {
  browser: TestBrowser;
  length: number;
  group: string;
  joinMs: number;
  openMs: number[];
}

async function until(holds: () => Promise<boolean>): Promise<void> {
  const deadline = performance.now() + LIMIT_MS;
  while (!(await holds())) {
    if (performance.now() > deadline) throw new Error(`This never held: ${holds}`);
    await setTimeout(POLL_MS);
  }
}

/** Pages back through the whole conversation, so that no figure rests on a history that is not all there. */
async function checkStored(page: Page, group: string, length: number): Promise<void> {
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

/** A new person joins a group with a history of this length, and waits for all of it. */
async function fillProfile(relay: RelayProcess, length: number): Promise<Profile> {
  const { code } = await writeHistory(relay.url, length, AUTHORS);
  const browser = await startBrowser('chromium', [relay.url]);
  const page = await browser.openApp();
  await fill(page, 'Your name', 'Reader');
  await press(page, 'Join a group');
  await paste(page, 'Invite code', code);
  const started = performance.now();
  await press(page, 'Join');
  await control(page, 'textbox', 'Message');
  const group = await page.evaluate(() => location.hash.slice(-64));
  await until(async () => {
    const reply = await ask(page, 'group', { group });
    return reply.ok && reply.value.last !== null && !reply.value.syncing && reply.value.missing === 0;
  });
  const joinMs = performance.now() - started;
  await checkStored(page, group, length);
  // Nothing that the join left in memory may help.
  await browser.close();
  return { browser, length, group, joinMs, openMs: [] };
}

/** Runs in the page, before the app. Notes the end of the first frame that holds the last messages. */
function notePaint(lastText: string, shown: number): void {
  const painted = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      const texts = document.querySelectorAll('[role=log] .text');
      if (texts.length < shown || texts[texts.length - 1]?.textContent !== lastText) return;
      observer.disconnect();
      requestAnimationFrame(() => window.setTimeout(() => resolve(performance.now())));
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  Object.assign(window, { painted });
}

/** From the start of the page's navigation, with the worker ended. */
async function timeOpening({ browser, group, length }: Profile): Promise<number> {
  await browser.bystander();
  const page = await browser.driver.newPage();
  await page.evaluateOnNewDocument(notePaint, historyText(length - 1), SHOWN);
  if (await browser.hasWorker()) await browser.endWorker();
  await until(async () => !(await browser.hasWorker()));
  await showFile(page, 'chromium', `${APP_TAB}#/group/${group}`);
  const ms = (await page.evaluate('painted')) as number;
  await page.close();
  // Whatever this worker still has to do must not slow the other profile's turn.
  await browser.endWorker();
  return ms;
}

function describe({ length, joinMs, openMs }: Profile): string {
  const spread = `${Math.min(...openMs).toFixed(0)} to ${Math.max(...openMs).toFixed(0)} ms`;
  return `${length.toLocaleString('en')} messages: joined in ${(joinMs / 1000).toFixed(1)} s, opened in ${spread}`;
}

export const openLongHistory: Benchmark = {
  name: 'open-long-history',
  unit: 'ms',
  target: 1.5,
  async run() {
    const relay = await startRelay();
    try {
      const short = await fillProfile(relay, SHORT);
      const long = await fillProfile(relay, LONG);
      const profiles = [short, long];
      for (const { browser } of profiles) await browser.start();
      // The first opening also pays for the browser's start.
      for (const profile of profiles) await timeOpening(profile);
      for (let round = 0; round < ROUNDS; round++) {
        for (const profile of round % 2 ? profiles.toReversed() : profiles)
          profile.openMs.push(await timeOpening(profile));
      }
      const errors = profiles.flatMap(({ browser }) => browser.errors);
      if (errors.length > 0) throw new Error(errors.join('\n'));
      return { ours: median(long.openMs), baseline: median(short.openMs), notes: profiles.map(describe) };
    } finally {
      await closeBrowsers();
      await relay.kill();
    }
  },
};
