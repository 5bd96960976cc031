import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './project.js';

/** @typedef {'chromium' | 'firefox'} Target */
/** @typedef {typeof import('../manifest.json')} Manifest */

/** @type {readonly Target[]} */
export const TARGETS = ['chromium', 'firefox'];

/** @type {Manifest} */
const manifest = JSON.parse(readFileSync(join(ROOT, 'manifest.json'), 'utf8'));

export const GECKO_ID = manifest.browser_specific_settings.gecko.id;

/** Chromium's id is the start of the key's hash, in hexadecimal with the digits a to p. */
export const CHROMIUM_ID = createHash('sha256')
  .update(Buffer.from(manifest.key, 'base64'))
  .digest('hex')
  .slice(0, 32)
  .replace(/./g, (digit) => String.fromCharCode(97 + Number.parseInt(digit, 16)));

/**
 * The manifest without the other browser's keys, which would draw warnings.
 * @param {Target} target
 * @returns {Record<string, unknown>}
 */
export function manifestFor(target) {
  const { key, minimum_chrome_version, browser_specific_settings, background, ...common } = manifest;
  if (target === 'chromium') {
    return { ...common, background: { service_worker: background.service_worker }, key, minimum_chrome_version };
  }
  return {
    ...common,
    background: { scripts: background.scripts },
    permissions: common.permissions.filter((permission) => permission !== 'offscreen'),
    // Firefox's address for an extension is random already.
    web_accessible_resources: common.web_accessible_resources.map(({ resources, matches }) => ({ resources, matches })),
    browser_specific_settings,
  };
}
