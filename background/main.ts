import browser, { type Runtime } from 'webextension-polyfill';
import { Notifier } from '../core/alerts/notifier.ts';
import type { Reply } from '../core/api/requests.ts';
import type { VerdictView } from '../core/api/signed.ts';
import { CHANGES_PORT } from '../core/api/views.ts';
import { type Client, openClient } from '../core/client.ts';
import { STRETCHING_COST } from '../core/lock/stretching.ts';
import { sleep } from '../core/scheduling.ts';
import { answer } from './answer.ts';
import { stayAwake } from './awake.ts';
import { coalesce } from './coalesce.ts';
import { openDisk } from './disk.ts';
import { headerFiles } from './header-files.ts';
import { diallingAfter } from './late-dialling.ts';
import { link } from './link.ts';
import { claimLinkPort } from './link-proxy.ts';
import { network } from './network.ts';
import { desktop, serveClicks } from './notifications/desktop.ts';
import { openPgp } from './openpgp.ts';
import { serveMenus } from './pages/menus.ts';
import { Pages } from './pages/pages.ts';
import { startOnce } from './readiness.ts';
import { relayInfo } from './relay-info.ts';
import { sandbox } from './sandbox.ts';
import { sentBy } from './sender.ts';
import { memory } from './session-memory.ts';
import { clock, random, report } from './system.ts';
import { showUnread } from './toolbar.ts';
import { Views } from './views.ts';
import { work } from './work.ts';

const APP = browser.runtime.getURL('popup/index.html');
/** A view may be waiting for this worker's first answers, and needs the processor to draw them. */
const HEAD_START_MS = 300;

const views = new Views(answerView);
const pages = new Pages({ clock, verify, report });

async function verify(text: string, site: string | null): Promise<VerdictView> {
  return (await (await ready()).handle({ name: 'verifyText', params: { text, site } })) as VerdictView;
}

function answerView(message: unknown): Promise<Reply> {
  return answer(message, async (request) => (await ready()).handle(request), report);
}

function reflect(client: Client): void {
  showUnread(client.unreadTotal()).catch(report);
  stayAwake(client.hasGroups() || client.awaitsAutoLock()).catch(report);
}

const ready = startOnce(async (): Promise<Client> => {
  const headStart = sleep(clock, HEAD_START_MS);
  // Firefox gives each database its own files, and deletes them with it.
  const disk = openDisk(BUILD_TARGET === 'firefox' ? undefined : headerFiles);
  const storage = { disk, memory, stretchingCost: STRETCHING_COST, eraseRest: () => browser.storage.local.clear() };
  const defaults = { defaultRelays: BUILD_RELAYS, defaultIceServers: BUILD_ICE_SERVERS };
  const host = {
    clock,
    random,
    ...storage,
    network: { ...network, link, connect: diallingAfter(headStart, network.connect) },
    headStart,
    sandbox,
    openPgp,
    work,
    relayInfo,
    ...defaults,
    report,
  };
  const client = await openClient(host).catch((error: unknown) => {
    disk.close();
    throw error;
  });
  const notifier = new Notifier(host, client.handle, { ...desktop, watched: () => views.watched });
  client.onChange((change) => notifier.changed(change));
  client.onChange(
    coalesce(clock, (changes) => {
      views.tell(changes);
      if (changes.some(({ group }) => group === null)) pages.recheck();
      reflect(client);
    }),
  );
  void headStart.then(() => reflect(client));
  return client;
});

function start(): void {
  ready().catch(report);
}

function wake(): void {
  ready()
    .then((client) => client.wake())
    .catch(report);
}

// A browser starts a sleeping worker only for events whose listeners were added before any await.
browser.runtime.onMessage.addListener(async (message: unknown, sender: Runtime.MessageSender): Promise<Reply> => {
  if (!sentBy(sender, APP)) return { ok: false, code: 'not-allowed' };
  return answerView(message);
});
browser.runtime.onConnect.addListener((port) => {
  if (port.name === CHANGES_PORT && sentBy(port.sender, APP)) views.add(port);
  else if (!pages.claim(port) && !claimLinkPort(port)) port.disconnect();
});
browser.runtime.onStartup.addListener(start);
browser.runtime.onInstalled.addListener(start);
// The alarm only brings back an ended worker. Waking the relays at each one would undo their back-off.
browser.alarms.onAlarm.addListener(start);
serveMenus();
serveClicks();
addEventListener('online', wake);
start();
