import type { Target } from '../../../scripts/manifest.js';
import { AUTHORS } from '../long-profiles.ts';
import { buildPlainYjs } from '../plain-yjs/build.ts';
import { startPlainServer } from '../plain-yjs/server.ts';
import { until } from '../until.ts';
import { type Rival, withProbe } from './rival.ts';

export async function plainYjs(target: Target, length: number): Promise<Rival> {
  const room = `${target}-${length}`;
  const server = await startPlainServer(room, length, AUTHORS);
  const isReady = (page) => page.evaluate(() => window.chats?.every(({ ready }) => ready) ?? false);

  async function openReady(browser, route) {
    const page = await browser.openApp(route);
    await until(() => isReady(page));
    return page;
  }

  return {
    extension: await withProbe(await buildPlainYjs(target, server.url)),
    code: room,
    route: `#${room}&relay`,
    askForCode: (browser) => browser.openApp(),
    holdsAll: async (page) => (await isReady(page)) && page.evaluate(() => window.chats[0].stored().then(() => true)),
    async check(page) {
      const held = await page.evaluate(() => window.chats[0].messages.length);
      if (held < length) throw new Error(`The baseline holds ${held} messages`);
    },
    connect: (browser, way) => openReady(browser, `#${room}&${way}`),
    disconnect: (page) => page.close(),
    cool: async () => {},
    bytesSent: async () => server.sizes.at(-1),
    idleWith: (browser, groups) =>
      openReady(browser, `#${Array.from({ length: groups }, (_, index) => `idle-${index}`)}&relay`),
    close: async () => server.close(),
  };
}
