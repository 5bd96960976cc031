import { EPHEMERAL_KIND, STORED_KIND } from '../core/nostr/event.ts';
import type { AcceptedKinds } from '../relay/kinds.ts';
import { LIMITS, type Limits } from '../relay/limits.ts';
import { serveRelay } from '../relay/server.ts';
import { SqliteStore } from '../relay/sqlite/sqlite-store.ts';
import { type Command, columns, type Flags, parseFlags, UsageError, wholeNumber } from './command.ts';

const DEFAULT_HOST = '127.0.0.1';
const DEFAULT_KINDS = `${STORED_KIND},${EPHEMERAL_KIND}`;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

const HELP = `Usage: coterie relay --port N --data DIR [options]

Options:
${columns([
  ['--port N', 'Port to listen on; 0 picks a free one'],
  ['--data DIR', 'Directory for the database, made if missing'],
  ['--host HOST', `Address to listen on (${DEFAULT_HOST})`],
  ['--kinds LIST', `Event kinds to take, with commas between, or "all" (${DEFAULT_KINDS})`],
])}

Limits:
${columns(Object.values(LIMITS).map(({ flag, meaning, initial }) => [`--${flag} N`, `${meaning} (${initial})`]))}`;

function required(flags: Flags, name: string): string {
  const value = flags[name];
  if (!value) throw new UsageError(`--${name} needs a value`);
  return value;
}

function readKinds(text: string): AcceptedKinds {
  return text === 'all' ? text : new Set(text.split(',').map((kind) => wholeNumber('kinds', kind.trim(), 0, 65_535)));
}

function readLimits(flags: Flags): Limits {
  const entries = Object.entries(LIMITS).map(([name, limit]) => {
    const most = 'most' in limit ? limit.most : Number.MAX_SAFE_INTEGER;
    return [name, wholeNumber(limit.flag, flags[limit.flag] ?? String(limit.initial), 1, most)];
  });
  const limits: Limits = Object.fromEntries(entries);
  if (limits.messageBytes < limits.eventBytes + '["EVENT",]'.length) {
    throw new UsageError(`--${LIMITS.messageBytes.flag} leaves no room for an event of --${LIMITS.eventBytes.flag}`);
  }
  return limits;
}

/** The handlers stay, because a terminal and a parent process often both send the signal. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, () => resolve());
  });
}

async function run(args: string[]): Promise<number> {
  const flags = parseFlags(args, ['port', 'data', 'host', 'kinds', ...Object.values(LIMITS).map(({ flag }) => flag)]);
  const settings = {
    port: wholeNumber('port', required(flags, 'port'), 0, 65_535),
    // Node would take an empty host for every interface.
    host: flags.host === undefined ? DEFAULT_HOST : required(flags, 'host'),
    kinds: readKinds(flags.kinds ?? DEFAULT_KINDS),
    limits: readLimits(flags),
    log: console.error,
  };
  const stopped = stopSignal();
  const store = new SqliteStore(required(flags, 'data'), settings.limits.storageBytes);
  try {
    const relay = await serveRelay(store, settings);
    console.log(`Coterie relay listening on ${relay.url}`);
    await stopped;
    await relay.close();
  } finally {
    await store.close();
  }
  return 0;
}

export const relayCommand: Command = { summary: 'Run a relay that stores and passes on envelopes', help: HELP, run };
