/** @typedef {import('../core/ports.ts').IceServer} IceServer */

/** @type {readonly IceServer[]} */
export const PUBLIC_ICE_SERVERS = [{ url: 'stun:stun.cloudflare.com:3478', username: '', credential: '' }];

/**
 * Whoever names their own relays wants no outside host in the defaults, so they get no STUN server either.
 * @param {string | undefined} relaySetting COTERIE_RELAYS.
 * @returns {readonly IceServer[]}
 */
export function defaultIceServers(relaySetting) {
  return relaySetting === undefined ? PUBLIC_ICE_SERVERS : [];
}
