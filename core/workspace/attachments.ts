import type { AttachmentView } from '../api/files.ts';
import { Fault } from '../errors.ts';
import { attachmentView } from '../files/messages.ts';
import { finishUpload } from '../files/uploads.ts';
import { nodeFileRows } from '../files/uses.ts';
import { appendContent } from '../group/author.ts';
import { readContents } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { requireRank } from '../group/standing.ts';
import { NO_CHANGE, SESSION_BYTES } from '../nodes/limits.ts';
import { findRecord } from '../nodes/records.ts';
import { isFull, MAX_NODE_FILES } from './limits.ts';

/** A node's attachments are the files that its entries name. Its document says only which have been removed. */

export async function filesOfNode(replica: Replica, node: string): Promise<AttachmentView[]> {
  const contents = await readContents(replica, await nodeFileRows(replica, node).after('', MAX_NODE_FILES));
  const files = contents.flatMap((content) => (content?.kind === 'node' && content.files) || []);
  const views = files.slice(0, MAX_NODE_FILES).map(attachmentView);
  return views.filter(({ id }, index) => views.findIndex((first) => first.id === id) === index);
}

export async function attachToNode(replica: Replica, node: string, upload: string): Promise<void> {
  requireRank(replica);
  const record = await findRecord(replica, node);
  if (!record) throw new Fault('bad-request', 'no such node');
  if (isFull((await filesOfNode(replica, node)).length, MAX_NODE_FILES)) throw new Fault('node-files-full');
  await appendContent(replica, {
    kind: 'node',
    node,
    doc: record.doc,
    replaces: null,
    session: replica.env.random(SESSION_BYTES),
    update: NO_CHANGE,
    files: [await finishUpload(replica, upload)],
  });
}
