import { UserError } from './project.js';

const PUBLIC_RELAYS = ['wss://nos.lol', 'wss://relay.primal.net', 'wss://relay.ditto.pub'];

/**
 * The relays that a build offers: those in the COTERIE_RELAYS setting, or else public ones.
 * @param {string | undefined} setting
 * @returns {string[]}
 */
export function defaultRelays(setting) {
  if (setting === undefined) return PUBLIC_RELAYS;
  const relays = setting.split(',').map((relay) => relay.trim());
  for (const relay of relays) {
    if (!/^wss?:\/\//.test(relay) || !URL.canParse(relay)) {
      throw new UserError(`COTERIE_RELAYS: "${relay}" is not a ws:// or wss:// address.`);
    }
  }
  return [...new Set(relays)];
}
