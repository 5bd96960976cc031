import { bytesToHex } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import type { Params, Result } from '../api/requests.ts';
import { peopleOf } from '../chat/people.ts';
import { seatAt } from '../chat/streams.ts';
import { appendContent } from '../group/author.ts';
import type { Group } from '../group/group.ts';
import type { Replica } from '../group/replica.ts';
import { requireRuleMaker } from '../group/standing.ts';
import type { NodeSandbox } from '../ports.ts';
import type { Row } from '../storage/row-index.ts';
import { standingDocs } from './current-doc.ts';
import { FIRST_DOC, NO_CHANGE, SESSION_BYTES } from './limits.ts';
import { rowsAround, rowsOf, stateOf } from './past.ts';
import { findRecord, readRestorings } from './records.ts';
import { newWriter } from './sources.ts';

/** An admin's way back from any damage: a new document, copied from the updates that are worth keeping. */

/** After this many updates have been left out one by one, an author's later ones go with the next. */
const LEFT_OUT_SINGLY = 2;
const MAX_CULPRITS = 6;
const DOC_BYTES = 8;

/** The state without the updates that stop the sandbox, which are found by halving. Null if nothing is left. */
async function salvage(group: Group, sandbox: NodeSandbox, all: readonly Row[]): Promise<Uint8Array | null> {
  let rows = all;
  let good = 0;
  let best: Uint8Array | null = null;
  for (let culprits = 0; culprits < MAX_CULPRITS; culprits++) {
    const whole = await stateOf(group, sandbox, rows, true);
    if (whole) return whole;
    for (let bad = rows.length; bad - good > 1; ) {
      const middle = Math.floor((good + bad) / 2);
      const state = await stateOf(group, sandbox, rows.slice(0, middle), true);
      if (state) [good, best] = [middle, state];
      else bad = middle;
    }
    const log = rows[good]?.[1];
    rows = rows.filter((row, index) => index < good || (culprits < LEFT_OUT_SINGLY ? index > good : row[1] !== log));
  }
  return best;
}

async function rowsToKeep(
  group: Group,
  node: string,
  from: NonNullable<Params<'salvageNode'>['from']>,
): Promise<Row[]> {
  const [kept, later] = await rowsAround(group, node, from);
  if (from.without === undefined) return kept;
  return group.read(async (replica) => {
    const people = await peopleOf(replica);
    return [...kept, ...later.filter((row) => people(seatAt(replica, row)).address !== from.without)];
  });
}

export async function prepareRestoring(
  group: Group,
  sandbox: NodeSandbox,
  { node, from }: Params<'salvageNode'>,
): Promise<Result<'salvageNode'>> {
  const fresh = await group.read(async (replica) => {
    requireRuleMaker(replica);
    const replaces = (await findRecord(replica, node))?.doc ?? FIRST_DOC;
    return { doc: bytesToHex(replica.env.random(DOC_BYTES)), replaces, writer: newWriter(replica) };
  });
  const rows = await (from ? rowsToKeep(group, node, from) : rowsOf(group, node, fresh.replaces));
  const state = await salvage(group, sandbox, rows);
  return { ...fresh, update: state && base64.encode(state) };
}

/** A document that is dated ahead would outrank `doc`, and a member can begin any number of them. */
export async function replaceRivals(replica: Replica, node: string, doc: string): Promise<void> {
  const record = await findRecord(replica, node);
  const restorings = record ? await readRestorings(replica, record) : [];
  const standing = standingDocs(
    restorings.map((restoring) => restoring.doc),
    restorings,
  );
  if (!standing.includes(doc)) return;
  const session = replica.env.random(SESSION_BYTES);
  for (const replaces of new Set(standing.slice(standing.lastIndexOf(doc) + 1))) {
    await appendContent(replica, { kind: 'node', node, doc, replaces, session, update: NO_CHANGE });
  }
}
