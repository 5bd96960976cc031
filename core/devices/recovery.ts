import { encode, idBytes } from '../codec.ts';
import { groupBy } from '../collections.ts';
import { Fault } from '../errors.ts';
import { ledgerSecretAt } from '../identity/identity.ts';
import type { Connection } from '../nostr/connection.ts';
import { RelayError } from '../nostr/frames.ts';
import type { RelayPool } from '../nostr/pool.ts';
import { compareLines, type Line, linesIn, valueIn } from './ledger.ts';
import { readMailbox } from './postbox.ts';
import { distrusted } from './shared-contacts.ts';
import { CONTACT, factsMailbox, GROUP, groupSchema, MAX_KNOWN_KEYS, MAX_KNOWN_RELAYS, NAME } from './topics.ts';

/** A relay may have missed some generations, so this many empty ones end the search. */
const GENERATION_GAP = 8;

/** The highest generation that left a ledger, and every version of every line in it. */
export interface Found {
  generation: number;
  lines: Line[];
}

async function linesAt(connection: Connection, phrase: Uint8Array, generation: number): Promise<Line[]> {
  const lines: Line[] = [];
  for await (const payloads of readMailbox(connection, factsMailbox(ledgerSecretAt(phrase, generation)))) {
    for (const payload of payloads) lines.push(...linesIn(payload));
  }
  return lines;
}

/** Only the phrase opens a generation's mailbox, so neither a relay nor a thief can feign a later one. */
async function search(connection: Connection, phrase: Uint8Array, known: number): Promise<Found> {
  let found: Found = { generation: -1, lines: [] };
  for (let generation = 0; generation <= Math.max(found.generation, known) + GENERATION_GAP; generation++) {
    const lines = await linesAt(connection, phrase, generation);
    if (lines.length > 0) found = { generation, lines };
  }
  return found;
}

async function searchRelay(pool: RelayPool, url: string, phrase: Uint8Array, known: number): Promise<Found[]> {
  let changed = (): void => undefined;
  const settled = new Promise<void>((resolve) => {
    changed = resolve;
  });
  const connection = pool.acquire(url, changed);
  try {
    if (connection.state === 'connecting') await settled;
    return [await search(connection, phrase, known)];
  } catch (error) {
    if (error instanceof RelayError) return [];
    throw error;
  } finally {
    pool.release(connection, changed);
  }
}

/** `known` is the highest generation that this browser has heard of. The generation is -1 if no relay has a ledger. */
export async function findLedger(
  pool: RelayPool,
  relays: readonly string[],
  phrase: Uint8Array,
  known: number,
): Promise<Found> {
  const answers = (await Promise.all(relays.map((url) => searchRelay(pool, url, phrase, known)))).flat();
  if (answers.length === 0) throw new Fault('recovery-no-relay');
  const generation = Math.max(...answers.map((answer) => answer.generation));
  return { generation, lines: answers.flatMap((answer) => (answer.generation === generation ? answer.lines : [])) };
}

/** Every version counts, since a thief could write over a group's line. Its roster will tell if the person is out. */
function everyWayIn(versions: readonly Line[]): unknown {
  const listed = versions.flatMap((line) => valueIn(groupSchema, line) ?? []);
  const [first] = listed;
  const ends = <T>(all: T[], most: number): T[] =>
    all.length > most ? [...all.slice(0, most / 2), ...all.slice(-most / 2)] : all;
  return (
    first && {
      seat: idBytes(first.seat),
      relays: ends([...new Set(listed.flatMap(({ relays }) => relays))], MAX_KNOWN_RELAYS),
      keys: ends(
        listed.flatMap(({ keys }) => keys),
        MAX_KNOWN_KEYS,
      ),
      out: false,
      size: 0,
    }
  );
}

/** The next generation's first ledger. The earlier devices and the choice of relays, which a thief may have made, stay behind. */
export function inherit(lines: readonly Line[], undoAfter: number | null, now: number): Line[] {
  return [...groupBy(lines.toSorted(compareLines), ([topic]) => topic)].flatMap(([topic, versions]): Line[] => {
    const trusted = versions.findLast(([, time]) => undoAfter === null || time <= undoAfter);
    if (topic === NAME) return [[topic, now, (trusted ?? (versions[0] as Line))[2]]];
    const value = topic.startsWith(GROUP) ? everyWayIn(versions) : topic.startsWith(CONTACT) && distrusted(trusted);
    return value ? [[topic, now, encode(value)]] : [];
  });
}
