import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { CHROMIUM_ID, GECKO_ID } from './manifest.js';

/** @typedef {import('./manifest.js').Target} Target */
/** @typedef {import('puppeteer-core').Browser} Browser */

/** Firefox would give the extension a new origin, and so an empty database, at each start. */
const FIREFOX_UUID = '6c0f7a1e-52b4-4d8a-9e37-c07e21e00001';

export const ORIGINS = { chromium: `chrome-extension://${CHROMIUM_ID}`, firefox: `moz-extension://${FIREFOX_UUID}` };

const POLL_MS = 50;

export const APP_TAB = 'popup/index.html?tab';

/**
 * Each browser calls its maker despite the switches against that, so neither may look up a name.
 * @type {Record<Target, () => import('puppeteer-core').LaunchOptions>}
 */
const OPTIONS = {
  chromium: () => ({
    browser: 'chrome',
    pipe: true,
    enableExtensions: true,
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-quic',
      // Pages and a process that are loaded ahead of need: a third of the work of starting.
      '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE ::1, EXCLUDE localhost',
      '--allow-loopback-in-peer-connection',
      '--hide-crash-restore-bubble',
      // Shows the service worker's errors without a debugger, which would keep it awake.
      '--enable-logging=stderr',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  }),
  firefox: () => ({
    browser: 'firefox',
    // Without it, a driver may not touch an extension's pages.
    args: ['--remote-allow-system-access'],
    extraPrefsFirefox: {
      'extensions.webextensions.uuids': JSON.stringify({ [GECKO_ID]: FIREFOX_UUID }),
      // An unsigned extension is uninstalled at each exit.
      'extensions.webextensions.keepStorageOnUninstall': true,
      'extensions.webextensions.keepUuidOnUninstall': true,
      // Work ahead of need, which slows each start.
      'dom.ipc.processPrelaunch.enabled': false,
      'browser.newtab.preload': false,
      'network.dns.disabled': true,
      'network.trr.mode': 5,
      'network.proxy.type': 0,
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'media.peerconnection.ice.obfuscate_host_addresses': false,
      'remote.bidi.dismiss_file_pickers.enabled': false,
      'devtools.console.stdout.content': true,
    },
  }),
};

/**
 * Starts a browser on a profile that keeps the extension's data from one start to the next.
 * @param {object} options
 * @param {Target} options.target
 * @param {string} options.executablePath
 * @param {string} options.profile
 * @param {string} options.extension The folder of a build.
 * @param {import('puppeteer-core').LaunchOptions} [options.driver]
 * @param {(browser: Browser) => unknown} [options.beforeInstall]
 * @returns {Promise<Browser>}
 */
export async function launch({ target, executablePath, profile, extension, driver, beforeInstall }) {
  await mkdir(profile, { recursive: true, mode: 0o700 });
  // While the version number stays the same, Chromium would run its saved copy of an earlier build's worker.
  await rm(join(profile, 'Default', 'Service Worker'), { recursive: true, force: true });
  const browser = await puppeteer.launch({ ...OPTIONS[target](), executablePath, userDataDir: profile, ...driver });
  try {
    await beforeInstall?.(browser);
    await browser.installExtension(extension);
  } catch (error) {
    await browser.close();
    throw error;
  }
  return browser;
}

/**
 * Loads one of the extension's files in a blank tab.
 * @param {import('puppeteer-core').Page} page
 * @param {Target} target
 * @param {string} path
 * @returns {Promise<void>}
 */
export async function showFile(page, target, path) {
  const loading = page.goto(`${ORIGINS[target]}/${path}`);
  if (target === 'chromium') {
    await loading;
    return;
  }
  // Firefox tells its driver nothing of an extension page's navigation, so the page itself is asked.
  // A question that crosses the navigation fails, and is put again.
  loading.catch(() => {});
  const loaded = "location.protocol === 'moz-extension:' && document.readyState === 'complete'";
  const deadline = Date.now() + page.getDefaultTimeout();
  while (!(await page.evaluate(loaded).catch(() => false))) {
    if (page.isClosed() || Date.now() > deadline) throw new Error(`Firefox did not load ${path}`);
    await setTimeout(POLL_MS);
  }
}
