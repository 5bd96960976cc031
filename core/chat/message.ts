import { type ContentOf, readContent } from '../content/kinds.ts';
import { readContents, readEntries } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { type Entry, prefaceOf } from '../log/entry.ts';
import type { Preface } from '../log/preface.ts';
import type { Seat } from '../roster/roster.ts';
import type { Row } from '../storage/row-index.ts';
import { plainEmoji } from './emoji.ts';
import { deleterOf, hasExpired } from './fate.ts';
import { authorAt, type MessageRef, partBy, remarksOn, seatAt, shownIn } from './streams.ts';

/** A message as it stands after the remarks on it. */

const MAX_REACTIONS_READ = 5000;
const MAX_EMOJI_SHOWN = 24;

export interface Message {
  row: Row;
  entry: Entry;
  preface: Preface | undefined;
  author: Seat;
  content: ContentOf<'message'>;
  /** Its author's latest edit, or else the message itself. */
  words: ContentOf<'message' | 'edit'>;
}

/** Gives nothing for a notice, and for a message that is deleted, has expired or cannot be read. */
export async function messageAt(
  replica: Replica,
  channel: string,
  row: Row,
  entry: Entry,
): Promise<Message | undefined> {
  const content = readContent(entry);
  if (content?.kind !== 'message') return undefined;
  const [ref, preface] = [{ channel, key: row[0] }, prefaceOf(entry)];
  if (preface && hasExpired(replica, preface)) return undefined;
  if (!preface && (await deleterOf(replica, ref, authorAt(replica, row)))) return undefined;
  const edit = await remarksOn(replica, ref, partBy('edit', authorAt(replica, row))).last();
  const words = edit ? ((await readContents(replica, [edit]))[0] as ContentOf<'edit'>) : content;
  return { row, entry, preface, author: seatAt(replica, row), content, words };
}

/** Gives nothing unless the channel shows a message there that can be read. */
export async function findMessage(replica: Replica, { channel, key }: MessageRef): Promise<Message | undefined> {
  const row = await shownIn(replica, channel).get(key);
  return row && messageAt(replica, channel, row, (await readEntries(replica, [row]))[0] as Entry);
}

/** Who reacts with each emoji, in the order in which the emoji came. A person's latest word on an emoji holds. */
export async function reactionsTo(replica: Replica, ref: MessageRef): Promise<[emoji: string, by: Seat[]][]> {
  const byEmoji = new Map<string, { emoji: string; people: Map<string, Seat> }>();
  for (const row of await remarksOn(replica, ref, 'reaction:').before(undefined, MAX_REACTIONS_READ)) {
    const note = row[3] as string;
    const emoji = note.slice(1);
    const reaction = byEmoji.get(plainEmoji(emoji)) ?? { emoji, people: new Map<string, Seat>() };
    if (note[0] === '+') reaction.people.set(authorAt(replica, row), seatAt(replica, row));
    else reaction.people.delete(authorAt(replica, row));
    if (reaction.people.size > 0) byEmoji.set(plainEmoji(emoji), reaction);
    else byEmoji.delete(plainEmoji(emoji));
  }
  return [...byEmoji.values()].slice(0, MAX_EMOJI_SHOWN).map(({ emoji, people }) => [emoji, [...people.values()]]);
}
