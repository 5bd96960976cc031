import { build } from 'esbuild';
import { ROOT, UserError } from './project.js';

export const PUBLIC_RELAYS = ['wss://nos.lol', 'wss://relay.primal.net', 'wss://relay.ditto.pub'];

/**
 * The extension's own rules, so that no build offers a list that it would refuse. Node 20 cannot import
 * TypeScript, so they are bundled first.
 * @returns {Promise<typeof import('../core/nostr/relay-url.ts') & typeof import('../core/limits.ts')>}
 */
async function loadRules() {
  const contents = "export * from './core/nostr/relay-url.ts'; export * from './core/limits.ts';";
  const stdin = { contents, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0]?.text ?? '')}`);
}

/**
 * The relays that a build offers: those in the COTERIE_RELAYS setting, or else public ones.
 * @param {string | undefined} setting
 * @returns {Promise<string[]>}
 */
export async function defaultRelays(setting) {
  if (setting === undefined) return PUBLIC_RELAYS;
  const { normalizeRelayUrl, MAX_RELAYS } = await loadRules();
  const relays = new Set(
    setting.split(',').map((relay) => {
      try {
        return normalizeRelayUrl(relay);
      } catch {
        throw new UserError(`COTERIE_RELAYS: "${relay}" is not a ws:// or wss:// address.`);
      }
    }),
  );
  if (relays.size > MAX_RELAYS) throw new UserError(`COTERIE_RELAYS: a group can use at most ${MAX_RELAYS} relays.`);
  return [...relays];
}
