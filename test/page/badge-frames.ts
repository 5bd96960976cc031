import type { CDPSession } from 'puppeteer-core';
import { BADGE_PAGE } from '../../core/api/page.ts';
import type { TestBrowser } from '../support/browser.ts';

export interface BadgeFrame {
  /** The block that it shows. */
  id: string;
  evaluate(expression: string): Promise<unknown>;
}

const sessions = new Map<string, Promise<CDPSession>>();

/** The driver loses track of some frames when many load at once, so the browser itself is asked. */
async function inChromium({ driver }: TestBrowser) {
  const root = await driver.target().createCDPSession();
  const { targetInfos } = await root.send('Target.getTargets');
  const connection = root.connection();
  await root.detach();
  return targetInfos.map((info) => ({
    address: info.url,
    async evaluate(expression: string) {
      if (!sessions.has(info.targetId)) sessions.set(info.targetId, connection.createSession(info));
      const session = await sessions.get(info.targetId);
      return (await session.send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true })).result
        .value;
    },
  }));
}

/** Firefox tells its driver nothing of an extension frame's address. */
async function inFirefox({ driver }: TestBrowser) {
  const frames = (await driver.pages()).flatMap((page) => page.frames().slice(1));
  return Promise.all(
    frames.map(async (frame) => ({
      address: await frame.evaluate(() => location.href).catch(() => ''),
      evaluate: (expression: string) => frame.evaluate(expression),
    })),
  );
}

/** Those of every tab. */
export async function allBadgeFrames(browser: TestBrowser): Promise<BadgeFrame[]> {
  const frames = await (browser.target === 'chromium' ? inChromium(browser) : inFirefox(browser));
  return frames
    .filter(({ address }) => address.includes(`${BADGE_PAGE}#`))
    .map(({ address, evaluate }) => ({ id: address.split('#')[1], evaluate }));
}

/** Its tone and its words. */
export const readBadge = (frame: BadgeFrame) =>
  frame.evaluate("[document.querySelector('button')].map((own) => own?.className + ': ' + own?.textContent)[0]");
