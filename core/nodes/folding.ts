import type { Group } from '../group/group.ts';
import type { Replica } from '../group/replica.ts';
import type { NodeSandbox } from '../ports.ts';
import { DAY } from '../scheduling.ts';
import { type Row, timeOf } from '../storage/row-index.ts';
import { findSettled } from './filing.ts';
import type { Folded, FoldJob } from './job.ts';
import {
  type Checkpoint,
  checkpointKey,
  type Due,
  findRecord,
  keepCheckpoints,
  type NodeRecord,
  readDue,
  setDue,
  stateKey,
  textKey,
  updateRecord,
  updatesOf,
} from './records.ts';
import { cutsOf, digest, readUpdates } from './sources.ts';

/**
 * A node's state is its updates applied in the order of their keys, written out and read again at fixed counts. So it
 * is one function of the entries, however they arrived and whatever they hold. The sandbox never runs while the replica is held.
 */

const KEPT_CHECKPOINTS = 3;
const FAR_AHEAD = 50 * 365 * DAY;

const START: Checkpoint = { count: 0, key: '', flaws: '', waiting: 0, cuts: null };

/** How many updates lie between the checkpoint at `count` and the next. */
export const strideAt = (count: number): number => Math.min(2048, Math.max(64, Math.floor(count / 8)));

export interface Advance {
  version: number;
  /** Turns the state at `from` into this one. */
  diff: { from: number; update: Uint8Array } | null;
}

interface Step {
  record: NodeRecord;
  from: Checkpoint;
  rows: Row[];
  cuts: string;
  /** Null if the node is to be set aside untried. */
  job: FoldJob | null;
}

const isDue = (replica: Replica, cuts: Due[string] | undefined): boolean =>
  cuts !== undefined && cuts !== cutsOf(replica).label;

export async function dueNodes(replica: Replica): Promise<string[]> {
  return Object.entries(await readDue(replica)).flatMap(([id, cuts]) => (isDue(replica, cuts) ? id : []));
}

const rowsAfter = (replica: Replica, record: NodeRecord, { key, count }: Checkpoint): Promise<Row[]> =>
  updatesOf(replica, record, record.doc).after(key, strideAt(count));

function lastCheckpoint(replica: Replica, { checkpoints }: NodeRecord): Checkpoint {
  return checkpoints.findLast(({ cuts }) => cuts === null || cuts === cutsOf(replica).label) ?? START;
}

/** This device's entries would sort before such an update, so whatever was typed into it would never be applied. */
function isOutOfReach({ state, env }: Replica, [key]: Row): boolean {
  return timeOf(key) > Math.max(state.time, env.clock.now() + FAR_AHEAD);
}

async function nextStep(replica: Replica, id: string): Promise<Step | undefined> {
  const record = isDue(replica, (await readDue(replica))[id]) ? await findSettled(replica, id) : undefined;
  if (!record) return undefined;
  const from = lastCheckpoint(replica, record);
  const rows = await rowsAfter(replica, record, from);
  const step = { record: { ...record }, from, rows, cuts: cutsOf(replica).label };
  if (rows.some((row) => isOutOfReach(replica, row))) return { ...step, job: null };
  const base = from === START ? null : ((await replica.shelf.getUncached(checkpointKey(record, from))) ?? null);
  const show = rows.length < strideAt(from.count) ? { since: record.shown?.vector ?? null } : null;
  return { ...step, job: { base, updates: await readUpdates(replica, rows), show } };
}

function reached({ from, rows, cuts }: Step, folded: Folded): Checkpoint {
  const flawed = folded.flaws.map(([index, lost]) => [rows[index]?.[0], lost]);
  const flaws = flawed.reduce((sum: string, flaw) => digest(sum, flaw), from.flaws);
  const waiting = from.waiting + folded.waiting;
  return {
    count: from.count + rows.length,
    key: rows.at(-1)?.[0] ?? from.key,
    flaws,
    waiting,
    cuts: flaws || waiting > 0 ? cuts : null,
  };
}

/** It is dropped if an entry has come or gone before it in the meantime. */
async function storeCheckpoint(replica: Replica, record: NodeRecord, step: Step, folded: Folded): Promise<void> {
  const from = lastCheckpoint(replica, record);
  const rows = await rowsAfter(replica, record, from);
  if (from.key !== step.from.key || rows.join() !== step.rows.join() || step.cuts !== cutsOf(replica).label) return;
  const checkpoint = reached(step, folded);
  keepCheckpoints(
    replica,
    record,
    record.checkpoints.filter(({ count }) => count < checkpoint.count).slice(1 - KEPT_CHECKPOINTS),
  );
  updateRecord(replica, record, { checkpoints: [...record.checkpoints, checkpoint] });
  replica.shelf.putUncached(checkpointKey(record, checkpoint), folded.state);
}

async function storeResult(
  replica: Replica,
  record: NodeRecord,
  step: Step,
  folded: Folded | undefined,
): Promise<Advance | undefined> {
  const { doc, changes, losses, shown: before } = step.record;
  const end = folded && reached(step, folded);
  if (record.changes === changes) await setDue(replica, record.id, end ? (end.cuts ?? undefined) : step.cuts);
  updateRecord(replica, record, { damaged: !folded });
  if (!folded?.shown || !end) return undefined;

  const { vector, summary, text, diff } = folded.shown;
  const lineage = lineageOf(doc, losses, end.flaws);
  const version = (before?.version ?? 0) + 1;
  updateRecord(replica, record, { shown: { lineage, version, doc, vector, summary } });
  replica.shelf.putUncached(stateKey(record), folded.state);
  replica.shelf.putUncached(textKey(record), new TextEncoder().encode(text));
  return { version, diff: diff && before ? { from: before.version, update: diff } : null };
}

/** A screen that holds a state can go on with any later one of the same lineage. */
export const lineageOf = (doc: string, losses: number, flaws: string): string => digest(doc, losses, flaws);

/** Brings the stored state up to the entries as they were at some moment after the call. Gives nothing if there is no new state. */
export async function foldNode(group: Group, sandbox: NodeSandbox, id: string): Promise<Advance | undefined> {
  for (;;) {
    const step = await group.read((replica) => nextStep(replica, id));
    if (!step) return undefined;
    const folded = step.job ? await sandbox.fold(step.job) : undefined;
    const recordIn = async (replica: Replica): Promise<NodeRecord> => (await findRecord(replica, id)) as NodeRecord;
    if (!folded || folded.shown) {
      return group.change(async (replica) => storeResult(replica, await recordIn(replica), step, folded));
    }
    // No screen and no relay need hear of a checkpoint.
    await group.read(async (replica) => storeCheckpoint(replica, await recordIn(replica), step, folded));
  }
}
