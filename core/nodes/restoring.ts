import { bytesToHex } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import type { Params, Result } from '../api/requests.ts';
import { authorAt } from '../chat/streams.ts';
import type { Id } from '../codec.ts';
import { chunks } from '../collections.ts';
import type { Group } from '../group/group.ts';
import { requireRuleMaker } from '../group/standing.ts';
import { writeAddress } from '../identity/record.ts';
import type { NodeSandbox } from '../ports.ts';
import type { Row } from '../storage/row-index.ts';
import { findSettled } from './filing.ts';
import { FIRST_DOC, ROWS_AT_ONCE } from './limits.ts';
import { rowsAround, rowsOf, stateOf, type Treatment } from './past.ts';
import { newWriter, readUpdates } from './sources.ts';

/** An admin's way back from damage: a new document, copied from the updates that are worth keeping. */

/** After this many updates have been left out one by one, an author's later ones go with the next. */
const LEFT_OUT_SINGLY = 2;
const MAX_CULPRITS = 6;
const DOC_BYTES = 8;

type AuthorOf = (row: Row) => Id;
type From = NonNullable<Params<'salvageNode'>['from']>;

/** The state without the updates that stop the sandbox, which are found by halving. Null if nothing is left. */
async function salvage(
  open: (rows: readonly Row[]) => Promise<Uint8Array | undefined>,
  all: readonly Row[],
  authorOf: AuthorOf,
): Promise<Uint8Array | null> {
  let rows = all;
  let good = 0;
  let best: Uint8Array | null = null;
  for (let culprits = 0; ; culprits++) {
    const whole = await open(rows);
    if (whole || culprits === MAX_CULPRITS || good === rows.length) return whole ?? best;
    for (let bad = rows.length; bad - good > 1; ) {
      const middle = Math.floor((good + bad) / 2);
      const state = await open(rows.slice(0, middle));
      if (state) [good, best] = [middle, state];
      else bad = middle;
    }
    const author = authorOf(rows[good] as Row);
    rows = rows.filter(
      (row, index) => index < good || (culprits < LEFT_OUT_SINGLY ? index > good : authorOf(row) !== author),
    );
  }
}

function authorsOf(group: Group, rows: readonly Row[]): Promise<AuthorOf> {
  return group.read((replica) => {
    const byLog: Id[] = [];
    for (const row of rows) byLog[row[1]] ??= authorAt(replica, row);
    return ([, log]) => byLog[log] as Id;
  });
}

async function clientsOf(group: Group, rows: readonly Row[]): Promise<number[]> {
  const clients = new Set<number>();
  for (const some of chunks(rows, ROWS_AT_ONCE)) {
    for (const { client } of await group.read((replica) => readUpdates(replica, some))) clients.add(client);
  }
  return [...clients];
}

/** The rows to apply, and those of them that are to be undone if the person has written them. */
async function rowsFrom(group: Group, node: string, from: From): Promise<[Row[], Row[]]> {
  const [earlier, later] = await rowsAround(group, node, from);
  if (!from.undo) return [earlier, []];
  const all = [...earlier, ...later];
  return [all, from.undo.earlierToo ? all : later];
}

export async function prepareRestoring(
  group: Group,
  sandbox: NodeSandbox,
  { node, from }: Params<'salvageNode'>,
): Promise<Result<'salvageNode'>> {
  const fresh = await group.read(async (replica) => {
    requireRuleMaker(replica);
    const replaces = (await findSettled(replica, node))?.doc ?? FIRST_DOC;
    return { doc: bytesToHex(replica.env.random(DOC_BYTES)), replaces, writer: newWriter(replica) };
  });
  const [rows, doubted] = from ? await rowsFrom(group, node, from) : [await rowsOf(group, node, fresh.replaces), []];
  const authorOf = await authorsOf(group, rows);
  const person = [...new Set(doubted.map(authorOf))].find((author) => writeAddress(author) === from?.undo?.by);
  const undone = new Set(doubted.filter((row) => authorOf(row) === person));
  const undoing = undone.size > 0 && (await stateOf(group, sandbox, rows, (row) => ({ undone: undone.has(row) })));
  // Where even their emptied elements are too much, they go altogether, with what others built on them.
  const treat: Treatment = () => (undone.size > 0 ? { mend: true } : {});
  const rest = rows.filter((row) => !undone.has(row));
  const state = undoing || (await salvage((some) => stateOf(group, sandbox, some, treat), rest, authorOf));
  return { ...fresh, update: state && base64.encode(state), undone: await clientsOf(group, [...undone]) };
}
