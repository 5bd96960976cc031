import { fileURLToPath } from 'node:url';
import { type RelayProcess, startRelayProgram } from './relay-process.ts';

const PROGRAM = fileURLToPath(new URL('./foreign-relay-main.js', import.meta.url));

export interface ForeignRelayOptions {
  data?: string;
  port?: number;
  /** Turns NIP-42 on: each connection gets an AUTH challenge. The library demands an answer only for kind 4. */
  hostname?: string;
  /** With `hostname`, a plugin of ours refuses every request until the library has accepted an AUTH. */
  requiresAuth?: boolean;
  /** Seconds that `created_at` may be ahead. The library has no such limit, so a plugin of ours adds it. */
  createdAtUpperLimit?: number;
  /** Seconds that `created_at` may be behind, by the same plugin. */
  createdAtLowerLimit?: number;
  /** 20 by default. */
  maxSubscriptions?: number;
  /** Events in a reply to a filter with no limit, 100 by default. Any reply is cut silently at ten times this. */
  defaultLimit?: number;
  /** Milliseconds for which a repeated filter gets the earlier, possibly stale, reply. 1,000 by default. */
  filterResultCacheTtl?: number;
}

/** Starts a relay that we did not write, `@nostr-relay/core` on SQLite, in a process of its own. */
export function startForeignRelay({ data, port, ...settings }: ForeignRelayOptions = {}): Promise<RelayProcess> {
  return startRelayProgram([PROGRAM], { data, port, args: ['--settings', JSON.stringify(settings)] });
}
