import type { ContentOf } from '../content/kinds.ts';
import type { Filing } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { MAX_CHANNELS } from '../limits.ts';
import { CHANNEL_BYTES, MAIN_CHANNEL } from '../log/preface.ts';
import { RowIndex } from '../storage/row-index.ts';
import { shownIn } from './streams.ts';

/** Any member may make, rename or archive a channel. The latest word on it holds. */

export interface Channel {
  id: string;
  /** Empty for the main channel, and for one whose messages have come without its name. */
  name: string;
  archived: boolean;
}

/** Archived channels do not count towards `MAX_CHANNELS`, and nothing stops a cheat from making more. */
const MAX_LISTED = 5 * MAX_CHANNELS;

/** The note is the name, after a minus if it is archived and a plus if not. */
const names = ({ shelf }: Replica, channel = ''): RowIndex<string> => new RowIndex(shelf, 'channel-names', channel);

export async function fileChannel(replica: Replica, filing: Filing, content: ContentOf<'channel'>): Promise<void> {
  const [key, log, seq] = filing.row;
  const note = (content.archived ? '-' : '+') + content.name;
  await names(replica, content.channel).set([key, log, seq, note], filing.counts && !filing.hidden);
}

/** Lists a channel while it has a message, so that the message is in sight whatever becomes of the channel's name. */
export async function noteChannel(replica: Replica, channel: string): Promise<void> {
  await names(replica, channel).set(['', 0, 0], (await shownIn(replica, channel).last()) !== undefined);
}

export async function findChannel(replica: Replica, id: string): Promise<Channel | undefined> {
  if (id === MAIN_CHANNEL) return { id, name: '', archived: false };
  const note = (await names(replica, id).last())?.[3];
  if (note === undefined && !(await shownIn(replica, id).last())) return undefined;
  return { id, name: note?.slice(1) ?? '', archived: note?.[0] === '-' };
}

/** The main channel first, then by id. */
export async function listChannels(replica: Replica): Promise<Channel[]> {
  const ids = [MAIN_CHANNEL];
  for (let after = ''; ids.length < MAX_LISTED; after = `${ids.at(-1)}~`) {
    const [row] = await names(replica).after(after, 1);
    if (!row) break;
    ids.push(row[0].slice(0, CHANNEL_BYTES * 2));
  }
  const channels: Channel[] = [];
  for (const id of new Set([...ids, ...Object.keys(replica.state.reading)])) {
    const channel = await findChannel(replica, id);
    if (channel) channels.push(channel);
  }
  return channels;
}
