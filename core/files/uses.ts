import type { Id } from '../codec.ts';
import { type Filing, readContents } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { DAY } from '../scheduling.ts';
import { RowIndex } from '../storage/row-index.ts';
import { type Attachment, comesUnasked } from './attachment.ts';
import { fileId } from './format.ts';
import { eraseFile } from './store.ts';
import { wantInBackground } from './wanting.ts';

/** Which files are in use: those that an entry names, for as long as that entry is shown. */

/** Older pictures wait until they are looked at. */
const RECENT = 7 * DAY;

/** The note is the entry's channel. */
const usesOf = ({ shelf }: Replica, id: Id): RowIndex<string> => new RowIndex(shelf, 'file-uses', `${id}:`);

/** To be called whenever an entry with files is filed. A file goes in the same commit as its last use. */
export async function noteUse(
  replica: Replica,
  { entry, row: [key, log, seq], preface }: Filing,
  files: readonly Attachment[],
  shown: boolean,
): Promise<void> {
  const recent = entry.time > replica.env.clock.now() - RECENT;
  for (const file of files) {
    const id = fileId(file);
    const moved = await usesOf(replica, id).set([key, log, seq, preface?.channel ?? ''], shown);
    if (!shown && !(await usesOf(replica, id).last())) await eraseFile(replica, id);
    if (shown && moved && recent && comesUnasked(file)) await wantInBackground(replica, file, entry.time);
  }
}

export interface Use {
  file: Attachment;
  channel: string;
  key: string;
}

/** The first use, if there is any. */
export async function findUse(replica: Replica, id: Id): Promise<Use | undefined> {
  const [row] = await usesOf(replica, id).after('', 1);
  const [content] = row ? await readContents(replica, [row]) : [];
  const file = content && 'files' in content ? content.files?.find((named) => fileId(named) === id) : undefined;
  return row && file && { file, channel: row[3] as string, key: row[0] };
}
