import type { NodeSummary } from '../api/workspace.ts';
import type { Replica } from '../group/replica.ts';
import { type Row, RowIndex } from '../storage/row-index.ts';
import { FIRST_DOC } from './limits.ts';

/** What a device keeps about each node beside its entries. All of it but `seen` can be worked out again from them. */

/** The state after a document's first `count` updates, of which the last has this `key`. */
export interface Checkpoint {
  count: number;
  key: string;
  /** Sums up the updates so far that were refused or mended. Empty for none. */
  flaws: string;
  waiting: number;
  /** The roster's cuts when it was made, if they bear on it. */
  cuts: string | null;
}

export interface NodeRecord {
  id: string;
  /** Names in storage are not encrypted, so they carry this and not the id. */
  number: number;
  doc: string;
  /** An entry that begins a document has come or gone since `doc` was worked out. */
  unsettled?: boolean;
  /** How many of its entries have come or gone, and how many gone. */
  changes: number;
  losses: number;
  checkpoints: Checkpoint[];
  /** Of the last state that could be opened. `version` counts such states. */
  shown: { lineage: string; version: number; doc: string; vector: Uint8Array; summary: NodeSummary } | null;
  damaged: boolean;
  last: Row<never> | null;
  /** The key of `last` when the user had the node open. */
  seen: string;
}

/** The nodes to fold again: null for one that has changed, else the cuts that its state was worked out under. */
export type Due = Record<string, string | null>;

const DUE_KEY = 'nodes/due';
const COUNT_KEY = 'nodes/count';
const NUMBERS = 'node-numbers';

const recordKey = (number: number): string => `nodes/${number}`;
export const stateKey = ({ number }: NodeRecord): string => `nodes/${number}/state`;
export const textKey = ({ number }: NodeRecord): string => `nodes/${number}/text`;
export const checkpointKey = ({ number }: NodeRecord, { count }: Checkpoint): string => `nodes/${number}/at/${count}`;

export const updatesOf = ({ shelf }: Replica, { number }: NodeRecord, doc: string): RowIndex<never> =>
  new RowIndex(shelf, 'node-updates', `${number}:${doc}:`);

/** The entries that began a document. The note is that document and the one that it replaces, with a colon between. */
export const restoringsOf = ({ shelf }: Replica, { number }: NodeRecord): RowIndex<string> =>
  new RowIndex(shelf, 'node-restorings', `${number}:`);

/** In the order of their entries. */
export async function readRestorings(
  replica: Replica,
  record: NodeRecord,
): Promise<{ doc: string; replaces: string }[]> {
  const rows = await restoringsOf(replica, record).after('', Number.POSITIVE_INFINITY);
  return rows.map(([, , , note = '']) => {
    const [doc = '', replaces = ''] = note.split(':');
    return { doc, replaces };
  });
}

/** Lists ask for every record again and again, which would empty the shelf's small cache. */
const remembered = new WeakMap<Replica, Map<number, NodeRecord>>();

async function recordsAt(replica: Replica, numbers: readonly number[]): Promise<NodeRecord[]> {
  const known = remembered.get(replica) ?? new Map<number, NodeRecord>();
  remembered.set(replica, known);
  const absent = numbers.filter((number) => !known.has(number));
  for (const record of await replica.shelf.getMany<NodeRecord>(absent.map(recordKey))) {
    if (record) known.set(record.number, record);
  }
  return numbers.flatMap((number) => known.get(number) ?? []);
}

export async function findRecord(replica: Replica, id: string): Promise<NodeRecord | undefined> {
  const row = await new RowIndex(replica.shelf, NUMBERS).get(id);
  return row && (await recordsAt(replica, [row[1]]))[0];
}

export async function allRecords(replica: Replica): Promise<NodeRecord[]> {
  const count = (await replica.shelf.get<number>(COUNT_KEY)) ?? 0;
  return recordsAt(replica, [...Array(count).keys()]);
}

export async function addRecord(replica: Replica, id: string): Promise<NodeRecord> {
  const { shelf } = replica;
  const number = (await shelf.get<number>(COUNT_KEY)) ?? 0;
  shelf.put(COUNT_KEY, number + 1);
  await new RowIndex(shelf, NUMBERS).add([id, number, 0]);
  const record: NodeRecord = {
    id,
    number,
    doc: FIRST_DOC,
    changes: 0,
    losses: 0,
    checkpoints: [],
    shown: null,
    damaged: false,
    last: null,
    seen: '',
  };
  shelf.put(recordKey(number), record);
  return (await recordsAt(replica, [number]))[0] as NodeRecord;
}

export function updateRecord({ shelf }: Replica, record: NodeRecord, changes: Partial<NodeRecord>): void {
  shelf.put(recordKey(record.number), Object.assign(record, changes));
}

export function keepCheckpoints(replica: Replica, record: NodeRecord, kept: Checkpoint[]): void {
  for (const old of record.checkpoints) if (!kept.includes(old)) replica.shelf.delete(checkpointKey(record, old));
  updateRecord(replica, record, { checkpoints: kept });
}

export const readDue = async ({ shelf }: Replica): Promise<Due> => (await shelf.get<Due>(DUE_KEY)) ?? {};

/** With `undefined`, the node is up to date whatever cuts may come. */
export async function setDue(replica: Replica, id: string, cuts: string | null | undefined): Promise<void> {
  const due = await readDue(replica);
  if (cuts === undefined) delete due[id];
  else due[id] = cuts;
  replica.shelf.put(DUE_KEY, due);
}
