import { type ContentOf, PROFILE_NODE } from '../content/kinds.ts';
import { noteUse } from '../files/uses.ts';
import { fileProfile } from '../group/profile-updates.ts';
import type { Filing } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { currentDoc } from './current-doc.ts';
import { DOC_ID, FIRST_DOC, NODE_ID } from './limits.ts';
import {
  addRecord,
  findRecord,
  keepCheckpoints,
  type NodeRecord,
  readRestorings,
  restoringsOf,
  setDue,
  updateRecord,
  updatesOf,
} from './records.ts';

const lastUpdate = async (replica: Replica, record: NodeRecord): Promise<NodeRecord['last']> =>
  (await updatesOf(replica, record, record.doc).last()) ?? null;

/** The record with its current document. Working that out at each entry would make a flood of documents quadratic. */
export async function findSettled(replica: Replica, id: string): Promise<NodeRecord | undefined> {
  const record = await findRecord(replica, id);
  if (!record?.unsettled) return record;
  const restorings = await readRestorings(replica, record);
  const begun = restorings.map((restoring) => restoring.doc);
  const doc = currentDoc(begun, restorings) ?? FIRST_DOC;
  if (doc !== record.doc) keepCheckpoints(replica, record, []);
  updateRecord(replica, record, { doc, unsettled: false });
  updateRecord(replica, record, { last: await lastUpdate(replica, record) });
  return record;
}

/** What members edit together outlives the removal of one of them with their messages. */
export async function fileNode(replica: Replica, filing: Filing, content: ContentOf<'node'>): Promise<void> {
  const { node, doc, replaces, session, files } = content;
  if (node === PROFILE_NODE) return fileProfile(replica, filing);
  if (!session || !NODE_ID.test(node) || !DOC_ID.test(doc) || !DOC_ID.test(replaces ?? '')) return;
  const { row, counts } = filing;
  const record = (await findRecord(replica, node)) ?? (counts ? await addRecord(replica, node) : undefined);
  if (!record || !(await updatesOf(replica, record, doc).set(row, counts))) return;
  if (files) await noteUse(replica, filing, files, counts);

  if (replaces !== null) {
    await restoringsOf(replica, record).set([row[0], row[1], row[2], `${doc}:${replaces}`], counts);
    updateRecord(replica, record, { unsettled: true });
  } else if (doc !== record.doc) return;
  const kept = record.checkpoints.filter(({ key }) => doc !== record.doc || key < row[0]);
  keepCheckpoints(replica, record, kept);
  updateRecord(replica, record, {
    changes: record.changes + 1,
    losses: record.losses + (counts ? 0 : 1),
    last: await lastUpdate(replica, record),
  });
  await setDue(replica, node, null);
}
