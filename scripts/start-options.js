import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { TARGETS } from './manifest.js';
import { LOCAL, UserError } from './project.js';

const MAX_PEERS = 20;
/** A group remembers its relay's address, so the port is the same at each start. */
const DEFAULT_PORT = 4817;

export const USAGE = `Usage: npm start -- [options]

  --peers N       Open N browsers, each with a profile of its own (1)
  --browser NAME  chromium or firefox (chromium)
  --port N        The relay's port, on loopback (${DEFAULT_PORT})
  --data DIR      Where the profiles and the relay's data are kept (.local)
  --headless      Open no window
  --help          Show this`;

/**
 * @typedef {object} StartOptions
 * @property {number} peers
 * @property {import('./manifest.js').Target} target
 * @property {number} port
 * @property {string} data
 * @property {boolean} headless
 * @property {boolean} help
 */

/**
 * @param {string} flag
 * @param {string} text
 * @param {number} least
 * @param {number} most
 * @returns {number}
 */
function numberIn(flag, text, least, most) {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new Error(`--${flag} needs a whole number from ${least} to ${most}, not "${text}"`);
}

/**
 * @param {string[]} args
 * @returns {StartOptions}
 */
export function parseStartOptions(args) {
  try {
    const { values } = parseArgs({
      args,
      options: {
        peers: { type: 'string', default: '1' },
        browser: { type: 'string', default: 'chromium' },
        port: { type: 'string', default: String(DEFAULT_PORT) },
        data: { type: 'string', default: LOCAL },
        headless: { type: 'boolean', default: false },
        help: { type: 'boolean', default: false },
      },
    });
    const target = TARGETS.find((name) => name === values.browser);
    if (!target) throw new Error(`--browser needs ${TARGETS.join(' or ')}, not "${values.browser}"`);
    return {
      peers: numberIn('peers', values.peers, 1, MAX_PEERS),
      target,
      port: numberIn('port', values.port, 0, 65_535),
      data: resolve(values.data),
      headless: values.headless,
      help: values.help,
    };
  } catch (error) {
    throw new UserError(`${/** @type {Error} */ (error).message}\n\n${USAGE}`);
  }
}
