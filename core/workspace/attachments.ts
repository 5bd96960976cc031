import type { AttachmentView } from '../api/files.ts';
import { authorAt } from '../chat/streams.ts';
import { compareText, groupBy } from '../collections.ts';
import { Fault } from '../errors.ts';
import type { Attachment } from '../files/attachment.ts';
import { attachmentView } from '../files/messages.ts';
import { finishUpload } from '../files/uploads.ts';
import { nodeFileRows } from '../files/uses.ts';
import { appendContent } from '../group/author.ts';
import { readContents } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { requireRank } from '../group/standing.ts';
import { findSettled } from '../nodes/filing.ts';
import { SESSION_BYTES } from '../nodes/limits.ts';
import { isFull, MAX_NODE_FILES } from './limits.ts';

/** A node's attachments are the files that its entries name. Its document says only which have been removed. */

/** A Yjs update with no structs and no deletions. */
const NO_CHANGE = new Uint8Array([0, 0]);

/** Oldest first. The limit is for each author, so that nobody's back-dated files push out another's. */
export async function filesOfNode(replica: Replica, node: string): Promise<AttachmentView[]> {
  const all = await nodeFileRows(replica, node).after('', Number.POSITIVE_INFINITY);
  const files: [key: string, file: Attachment][] = [];
  for (const own of groupBy(all, (row) => authorAt(replica, row)).values()) {
    const rows = own.slice(0, MAX_NODE_FILES);
    const named = (await readContents(replica, rows)).flatMap((content, index) =>
      ((content?.kind === 'node' && content.files) || []).map((file): (typeof files)[number] => [
        rows[index]?.[0] ?? '',
        file,
      ]),
    );
    files.push(...named.slice(0, MAX_NODE_FILES));
  }
  const views = files.sort(([a], [b]) => compareText(a, b)).map(([, file]) => attachmentView(file));
  return [...groupBy(views, ({ id }) => id).values()].map(([first]) => first as AttachmentView);
}

export async function attachToNode(replica: Replica, node: string, upload: string): Promise<void> {
  requireRank(replica);
  const record = await findSettled(replica, node);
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
