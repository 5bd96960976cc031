import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { LOCAL, UserError } from './project.js';

/** @typedef {import('./manifest.js').Target} Target */

const DOWNLOADS = join(LOCAL, 'browsers');

const BROWSERS = {
  chromium: {
    setting: 'COTERIE_CHROMIUM',
    commands: ['chromium', 'chromium-browser', 'google-chrome-stable', 'google-chrome', 'microsoft-edge'],
    linux: ['/usr/bin/chromium', '/usr/lib/chromium/chromium', '/opt/google/chrome/chrome', '/snap/bin/chromium'],
    darwin: ['Chromium', 'Google Chrome', 'Microsoft Edge'].map((app) => `${app}.app/Contents/MacOS/${app}`),
    win32: [
      'Chromium/Application/chrome.exe',
      'Google/Chrome/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ],
    install: {
      linux: 'sudo apt-get install chromium',
      darwin: 'brew install --cask google-chrome',
      win32: 'winget install Google.Chrome',
    },
  },
  firefox: {
    setting: 'COTERIE_FIREFOX',
    commands: ['firefox', 'firefox-esr'],
    linux: ['/usr/bin/firefox', '/usr/lib/firefox-esr/firefox-esr', '/opt/firefox/firefox', '/snap/bin/firefox'],
    darwin: ['Firefox', 'Firefox Developer Edition'].map((app) => `${app}.app/Contents/MacOS/firefox`),
    win32: ['Mozilla Firefox/firefox.exe'],
    install: {
      linux: 'sudo apt-get install firefox-esr',
      darwin: 'brew install --cask firefox',
      win32: 'winget install Mozilla.Firefox',
    },
  },
};

const SYSTEM = process.platform === 'darwin' || process.platform === 'win32' ? process.platform : 'linux';

/**
 * @param {string} path
 * @returns {boolean}
 */
function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * Looks at the setting, then on PATH, then in the usual places.
 * @param {Target} target
 * @param {NodeJS.ProcessEnv} env
 * @returns {string | undefined}
 */
export function systemBrowser(target, env) {
  const browser = BROWSERS[target];
  const chosen = env[browser.setting];
  if (chosen) {
    if (!isProgram(chosen)) throw new UserError(`${browser.setting} is ${chosen}, which is not a program.`);
    return chosen;
  }
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = browser.commands.flatMap((name) =>
    folders.map((folder) => join(folder, SYSTEM === 'win32' ? `${name}.exe` : name)),
  );
  const roots = {
    linux: ['/'],
    darwin: ['/Applications', join(homedir(), 'Applications')],
    win32: [env.LOCALAPPDATA, env.PROGRAMFILES, env['PROGRAMFILES(X86)']],
  }[SYSTEM];
  const usual = browser[SYSTEM].flatMap((path) => roots.flatMap((root) => (root ? join(root, path) : [])));
  return [...onPath, ...usual].find(isProgram);
}

/**
 * Never downloads, so that tests can call it.
 * @param {Target} target
 * @returns {Promise<string | undefined>}
 */
export async function findBrowser(target) {
  const found = systemBrowser(target, process.env);
  if (found) return found;
  const { getInstalledBrowsers } = await import('@puppeteer/browsers');
  const downloaded = await getInstalledBrowsers({ cacheDir: DOWNLOADS });
  return downloaded.find(({ browser, executablePath }) => {
    return (browser === 'firefox') === (target === 'firefox') && isProgram(executablePath);
  })?.executablePath;
}

/**
 * @param {Target} target
 * @returns {string}
 */
export function installAdvice(target) {
  const { setting, install } = BROWSERS[target];
  return `Set ${setting} to the browser's path, or install it with:\n\n  ${install[SYSTEM]}\n`;
}

/**
 * Finds the browser, or else downloads one into the project's own folder.
 * @param {Target} target
 * @returns {Promise<string>}
 */
export async function provideBrowser(target) {
  const found = await findBrowser(target);
  if (found) return found;
  console.log(`No ${target} was found. Downloading one into ${DOWNLOADS}.`);
  const { Browser, detectBrowserPlatform, install, resolveBuildId } = await import('@puppeteer/browsers');
  try {
    const browser = target === 'firefox' ? Browser.FIREFOX : Browser.CHROME;
    const platform = detectBrowserPlatform();
    if (!platform) throw new Error('there is no build for this system');
    const buildId = await resolveBuildId(browser, platform, 'stable');
    return (await install({ browser, buildId, cacheDir: DOWNLOADS, downloadProgressCallback: 'default' }))
      .executablePath;
  } catch (error) {
    throw new UserError(`The download failed (${error}). ${installAdvice(target)}`);
  }
}
