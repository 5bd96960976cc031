import { once } from 'node:events';
import { WebSocket } from 'ws';
import { readInviteCode } from '../../../core/invite/code.ts';
import { STORED_KIND } from '../../../core/nostr/event.ts';
import type { Target } from '../../../scripts/manifest.js';
import { askIn } from '../../release/shown.ts';
import { buildFor } from '../../support/browser.ts';
import { ask, control } from '../../support/controls.ts';
import { endEventPage } from '../../support/firefox-window.ts';
import { writeHistory } from '../../support/long-history.ts';
import { startRelay } from '../../support/relay-process.ts';
import { AUTHORS, checkStored, UNTHROTTLED } from '../long-profiles.ts';
import { until } from '../until.ts';
import { type Rival, withProbe } from './rival.ts';

/** A relay that holds a history. `runLength` is how many messages each of its envelopes has. */
export async function relayWithHistory(length: number, runLength?: number) {
  const relay = await startRelay({ args: UNTHROTTLED });
  return { relay, length, ...(await writeHistory(relay.url, length, AUTHORS, runLength)) };
}

export async function coterie(target: Target, { relay, length, code, mailbox }): Promise<Rival> {
  const { group } = readInviteCode(code);
  const route = `#/group/${group}`;

  return {
    extension: await withProbe(await buildFor(target, [relay.url])),
    code,
    route,
    async askForCode(browser) {
      const page = await browser.openApp();
      await askIn(page)('setName', { name: 'Reader' });
      await page.evaluate(() => location.assign('#/join'));
      await control(page, 'textbox', 'Invite code');
      return page;
    },
    async holdsAll(page) {
      const { value } = await ask(page, 'group', { group });
      return Boolean(value?.last) && !value.syncing && value.missing === 0;
    },
    check: (page) => checkStored(page, group, length),
    async connect(browser, way) {
      const page = await browser.openApp(route);
      await askIn(page)('setDirectLinks', { enabled: way === 'direct' });
      await until(async () => {
        const { connection, syncing } = await askIn(page)('group', { group });
        return connection === way && !syncing;
      });
      return page;
    },
    async disconnect(page) {
      await askIn(page)('setDirectLinks', { enabled: true });
      await page.close();
    },
    async cool(browser) {
      if (target === 'firefox') return endEventPage(browser);
      if (await browser.hasWorker()) await browser.endWorker();
      await until(async () => !(await browser.hasWorker()));
      const bystander = await browser.bystander();
      await bystander.evaluate(async () => (await chrome.offscreen.hasDocument()) && chrome.offscreen.closeDocument());
    },
    async bytesSent() {
      const socket = new WebSocket(relay.url);
      await once(socket, 'open');
      socket.send(JSON.stringify(['REQ', 'last', { kinds: [STORED_KIND], '#y': [mailbox], limit: 1 }]));
      const [reply] = await once(socket, 'message');
      socket.close();
      return JSON.stringify(['EVENT', JSON.parse(reply)[2]]).length;
    },
    async idleWith(browser, groups) {
      const page = await browser.openApp();
      await askIn(page)('setName', { name: 'Idler' });
      for (let made = 0; made < groups; made++) {
        const created = await askIn(page)('createGroup', { name: `Group ${made}`, token: `${made}` });
        await until(async () => (await askIn(page)('group', created)).connection === 'relay');
      }
      await browser.bystander();
      await page.close();
    },
    close: () => relay.kill(),
  };
}
