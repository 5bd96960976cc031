import { setTimeout } from 'node:timers/promises';
import type { Target } from '../../../scripts/manifest.js';
import { closeBrowsers } from '../../support/browser.ts';
import { historyText } from '../../support/long-history.ts';
import { compare, inTurns, once } from '../comparing.ts';
import { LONG } from '../long-profiles.ts';
import { coterie, relayWithHistory } from './coterie.ts';
import { plainYjs } from './plain.ts';
import type { Way } from './rival.ts';
import * as turns from './turns.ts';

const ROUNDS = { join: 3, open: 15, memory: 3, send: 25 };
const STAGGER_MS = 3000;
const IDLE_GROUPS = 50;
/** A browser tidies up for a while after it starts. */
const SETTLING_MS = 30_000;

/** Coterie against the plain Yjs stack in one browser. The stages share their browsers, and run in the order given here. */
export function contest(target: Target) {
  let sent = 0;
  const rivals = once(async () => [await coterie(target, await relayWithHistory(LONG)), await plainYjs(target, LONG)]);

  /** The member who stays online. Each joined from the server alone. */
  const sides = once(async () => {
    const joined = [];
    for (const rival of await rivals()) {
      const { browser, page } = await turns.join(rival, target, LONG);
      await rival.check(page);
      joined.push({ rival, member: browser, page, newcomer: undefined });
    }
    return joined;
  });

  const joins = once(async () => {
    const all = await sides();
    const members = all.map(({ member }) => member);
    return inTurns(all, ROUNDS.join, async (side) => {
      await side.newcomer?.close();
      const { browser, page, ...times } = await turns.join(side.rival, target, LONG, members);
      side.newcomer = browser;
      await side.rival.check(page);
      await turns.quiet(browser);
      const { usage } = await page.evaluate(() => navigator.storage.estimate());
      await browser.bystander();
      await page.close();
      return { ...times, stored: usage / LONG };
    });
  });

  const open = async (rounds: number, weigh: boolean) =>
    inTurns(await sides(), rounds, ({ rival, newcomer }) => turns.open(rival, newcomer, LONG + sent, weigh));

  async function sends(way: Way) {
    await joins();
    const pairs = [];
    for (const side of await sides()) {
      await side.member.bystander();
      if (!side.page.isClosed()) await side.page.close();
      const browsers = [side.member, side.newcomer];
      // y-webrtc can fail to link two peers that come at the same moment.
      const connect = (browser, index) => setTimeout(index * STAGGER_MS).then(() => side.rival.connect(browser, way));
      pairs.push(await Promise.all(browsers.map(connect)));
      await turns.quiet(...browsers);
    }
    const first = LONG + sent;
    sent += ROUNDS.send;
    const times = await inTurns(pairs, ROUNDS.send, ([from, to], round) =>
      turns.send(from, to, historyText(first + round)),
    );
    for (const [index, { rival }] of (await sides()).entries()) {
      for (const page of pairs[index]) await rival.disconnect(page);
    }
    return compare(times);
  }
  const byRelay = once(() => sends('relay'));

  return {
    sent: () => sent,
    rivals,
    joins,
    sides,
    opens: () => joins().then(() => open(ROUNDS.open, false)),
    heaps: () => joins().then(() => open(ROUNDS.memory, true)),
    direct: () => sends('direct'),
    byRelay,
    async bytesSent() {
      await byRelay();
      return compare(await Promise.all((await rivals()).map(async (rival) => [await rival.bytesSent()])));
    },
    async idle() {
      await closeBrowsers();
      const minutes = [];
      for (const rival of await rivals()) minutes.push(await turns.idle(rival, target, IDLE_GROUPS));
      await setTimeout(SETTLING_MS);
      return compare(await Promise.all(minutes.map(async (minute) => [await minute()])));
    },
    async close() {
      await closeBrowsers();
      for (const rival of await rivals()) await rival.close();
    },
  };
}
