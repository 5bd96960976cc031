import { equalBytes } from '@noble/ciphers/utils.js';
import { lastSaid } from '../chat/people.ts';
import { encode } from '../codec.ts';
import { type ContentInput, type ContentOf, readContent } from '../content/kinds.ts';
import { compareLines, type Line, MAX_LINE_TIME, valueIn } from '../devices/ledger.ts';
import { CARD, type Card, cardSchema, NAME, nameSchema } from '../devices/topics.ts';
import { readEntries } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import type { Entry } from '../log/entry.ts';

/** Compares a part of the user's profile with what they last said in a group. The later holds, by the ledger's order. */

export type Part = typeof NAME | typeof CARD;
export const PARTS: readonly Part[] = [NAME, CARD];
export const NO_CARD: Card = { about: '', picture: null };

export interface Difference {
  /** The group is behind. */
  write?: ContentInput;
  /** This device is. */
  adopt?: Line;
}

interface Said {
  line: Line;
  /** Written with keys that a recovery has replaced, perhaps by a thief, who could give it any date. */
  outdated: boolean;
}

async function saidIn(replica: Replica, part: Part): Promise<Said | undefined> {
  const { address, record } = replica.env.identity;
  const row = await lastSaid(replica, address, part);
  if (!row) return undefined;
  const entry = (await readEntries(replica, [row]))[0] as Entry;
  const content = readContent(entry) as ContentOf<Part>;
  const value = content.kind === NAME ? content.name : { about: content.about, picture: content.picture };
  return {
    line: [part, Math.min(content.since, MAX_LINE_TIME), encode(value)],
    outdated: replica.graph.get(entry.device)?.record.generation !== record.generation,
  };
}

function contentOf({ env }: Replica, line: Line): ContentInput | undefined {
  const [part, since] = line;
  if (part === CARD) {
    const card = valueIn(cardSchema, line);
    return card && { kind: 'card', ...card, since };
  }
  const name = valueIn(nameSchema, line);
  // A backup's name has no date, and may be older than the one under which this group was joined.
  return name && since > 0 ? { kind: 'name', name, since, at: Math.max(0, Math.floor(env.clock.now())) } : undefined;
}

export async function differenceIn(replica: Replica, part: Part, own: Line | undefined): Promise<Difference> {
  const said = await saidIn(replica, part);
  if (said && !said.outdated && (!own || compareLines(said.line, own) > 0)) return { adopt: said.line };
  // After a recovery the card that still stands is taken up, dated before any change.
  if (!own) return said && part === CARD ? { adopt: [part, 0, said.line[2]] } : {};
  const shown = said?.line[2] ?? encode(part === NAME ? replica.seat?.node.act.name : NO_CARD);
  const write = equalBytes(shown, own[2]) ? undefined : contentOf(replica, own);
  return write ? { write } : {};
}
