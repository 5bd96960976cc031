import type { ChatEvent, MessagePage, MessageView, QuoteView, ReactionView } from '../api/chat.ts';
import type { Params } from '../api/requests.ts';
import { deleterOf, hasExpired } from '../chat/fate.ts';
import { findMessage, type Message, messageAt, reactionsTo } from '../chat/message.ts';
import { hasBeenCalled, nameBefore, type People, peopleOf } from '../chat/people.ts';
import { authorAt, type MessageRef, partBy, pinnedIn, remarksOn, seatAt, shownIn } from '../chat/streams.ts';
import { MAX_DATE, readContent } from '../content/kinds.ts';
import { attachmentView } from '../files/messages.ts';
import { readEntries } from '../group/reading.ts';
import type { Replica } from '../group/replica.ts';
import { MAX_PAGE_MESSAGES } from '../limits.ts';
import { type Entry, prefaceOf } from '../log/entry.ts';
import type { LogInfo } from '../log/log-store.ts';
import { includes } from '../ranges.ts';
import { addressOf, isKind } from '../roster/graph.ts';
import { erasureKey } from '../roster/roster.ts';
import type { Row } from '../storage/row-index.ts';
import type { GroupSync } from '../sync/group-sync.ts';
import { gapsIn } from '../sync/have.ts';
import { receivedByOthers } from '../sync/receipts.ts';
import { deliveryOf } from './delivery.ts';

const EXCERPT_LENGTH = 200;
const NAMES_PER_REACTION = 8;

/** What the views of one channel's messages are made from. */
interface Scene {
  replica: Replica;
  sync: GroupSync;
  channel: string;
  people: People;
}

/** While history is still coming in, a hole in a log is no gap yet. */
export const isSyncing = (replica: Replica, { relays }: GroupSync): boolean =>
  !relays.hasRead(replica, 'content') && relays.links.some(({ serving }) => serving);

/** The start of a message's text, or else the name of its first file. */
export const excerptOf = (text: string, files: readonly { name: string }[] = []): string =>
  (text.trim() || (files[0]?.name ?? '')).slice(0, EXCERPT_LENGTH);

async function quoteOf({ replica, channel, people }: Scene, key: string): Promise<QuoteView> {
  const quoted = await findMessage(replica, { channel, key });
  if (!quoted) return { key, said: null };
  const { author, words, content } = quoted;
  return {
    key,
    said: { author: people(author), mine: replica.isMine(author), text: excerptOf(words.text, content.files) },
  };
}

async function reactionViews({ replica, people }: Scene, ref: MessageRef): Promise<ReactionView[]> {
  return (await reactionsTo(replica, ref)).map(([emoji, seats]) => ({
    emoji,
    count: seats.length,
    mine: seats.some((seat) => replica.isMine(seat)),
    names: seats.slice(0, NAMES_PER_REACTION).map((seat) => people(seat).name),
  }));
}

/** A mention shows as one only under a name that its person has had, so that it cannot pass for another's. */
async function mentionViews({ replica, people }: Scene, { words }: Message): Promise<MessageView['mentions']> {
  const views: MessageView['mentions'] = [];
  for (const [address, name] of words.mentions ?? []) {
    const seats = [...(replica.roster?.seats.values() ?? [])].filter(({ node }) => addressOf(node) === address);
    const [seat] = seats;
    if (seat && (await hasBeenCalled(replica, seats, name))) {
      views.push({ address: people(seat).address, name, me: replica.isMine(seat) });
    }
  }
  return views;
}

async function eventAt({ replica, channel, people }: Scene, row: Row, entry: Entry): Promise<ChatEvent> {
  const node = replica.graph.get(entry.id);
  if (isKind(node, 'lifetime')) return { kind: 'lifetime', seconds: node.act.seconds };
  const content = prefaceOf(entry) ? undefined : readContent(entry);
  if (content?.kind === 'name') {
    return { kind: 'renamed', from: await nameBefore(replica, seatAt(replica, row), row[0]), to: content.name };
  }
  const author = authorAt(replica, row);
  const by = await deleterOf(replica, { channel, key: row[0] }, author);
  return by ? { kind: 'deleted', by: addressOf(by.node) === author ? null : people(by) } : { kind: 'unreadable' };
}

/** What this device has done to a message since: a deletion, as an admin or as its author, and the latest edit. */
async function ownChanges({ replica, channel }: Scene, row: Row): Promise<Entry[]> {
  const erasure = replica.roster?.erasures.get(erasureKey(channel, row[0]));
  const changes = erasure ? [erasure.entry] : [];
  for (const kind of replica.isMine(seatAt(replica, row)) ? (['delete', 'edit'] as const) : []) {
    const remark = await remarksOn(replica, { channel, key: row[0] }, partBy(kind, authorAt(replica, row))).last();
    if (remark) changes.push(...(await readEntries(replica, [remark])));
  }
  return changes.filter(({ device }) => replica.owns(device));
}

/** A change that the others do not have yet must not look as if they had it. */
async function marksOf(scene: Scene, row: Row, entry: Entry): Promise<Pick<MessageView, 'delivery' | 'received'>> {
  const { replica, sync } = scene;
  const changes = await ownChanges(scene, row);
  const unsent = changes.map((change) => deliveryOf(replica, sync, change)).find((mark) => mark?.state !== 'sent');
  const held = replica.owns(entry.device) ? await receivedByOthers(replica) : undefined;
  return {
    delivery: unsent ?? deliveryOf(replica, sync, entry),
    received: [entry, ...changes].every(({ device, seq }) => includes(held?.get(device) ?? [], seq)),
  };
}

async function viewAt(scene: Scene, row: Row, entry: Entry): Promise<MessageView> {
  const { replica, sync, channel, people } = scene;
  const [key] = row;
  const author = seatAt(replica, row);
  const message = await messageAt(replica, channel, row, entry);
  const content = message?.content ?? readContent(entry);
  const gaps = isSyncing(replica, sync) ? [] : gapsIn(replica, replica.logs.info(entry.device) as LogInfo);
  const gap = gaps.find(([, last]) => last === entry.seq - 1);
  const replyTo = message?.content.replyTo;
  return {
    key,
    author: people(author),
    mine: replica.isMine(author),
    text: message?.words.text ?? '',
    sentAt: content && 'at' in content ? content.at : Math.min(entry.time, MAX_DATE),
    ...(await marksOf(scene, row, entry)),
    missingBefore: gap ? gap[1] - gap[0] + 1 : 0,
    event: message ? null : await eventAt(scene, row, entry),
    edited: message?.words.kind === 'edit',
    pinned: message !== undefined && (await pinnedIn(replica, channel).get(key)) !== undefined,
    deletable: message !== undefined && (message.preface !== undefined || !replica.isMine(author)),
    expiresAt: message?.preface?.expires ?? null,
    quote: replyTo ? await quoteOf(scene, replyTo) : null,
    mentions: message ? await mentionViews(scene, message) : [],
    reactions: message ? await reactionViews(scene, { channel, key }) : [],
    files: message?.content.files?.map(attachmentView) ?? [],
  };
}

async function messageViews(
  replica: Replica,
  sync: GroupSync,
  channel: string,
  rows: readonly Row[],
): Promise<MessageView[]> {
  // The last two are read only so that their trips to the disk are made along with the others.
  const [people, entries] = await Promise.all([
    peopleOf(replica),
    readEntries(replica, rows),
    pinnedIn(replica, channel).last(),
    receivedByOthers(replica),
  ]);
  const scene = { replica, sync, channel, people };
  const views: MessageView[] = [];
  for (const [index, entry] of entries.entries()) {
    const preface = prefaceOf(entry);
    // A screen can be ahead of the erasing.
    if (!preface || !hasExpired(replica, preface)) views.push(await viewAt(scene, rows[index] as Row, entry));
  }
  return views;
}

export async function messagePage(
  replica: Replica,
  sync: GroupSync,
  { channel, before, after, limit }: Omit<Params<'messages'>, 'group'>,
): Promise<MessagePage> {
  const shown = shownIn(replica, channel);
  const rows = after === undefined ? await shown.before(before, limit) : await shown.after(after, limit);
  const [first, last] = [rows[0]?.[0], rows.at(-1)?.[0]];
  // With no rows, the cursor's own message is on the other side.
  const hasOlder = first ? (await shown.before(first, 1)).length > 0 : after !== undefined;
  const hasNewer = last ? (await shown.after(last, 1)).length > 0 : before !== undefined && after === undefined;
  return { messages: await messageViews(replica, sync, channel, rows), hasOlder, hasNewer };
}

export async function pinnedMessages(replica: Replica, sync: GroupSync, channel: string): Promise<MessageView[]> {
  const rows = await pinnedIn(replica, channel).before(undefined, MAX_PAGE_MESSAGES);
  return (await messageViews(replica, sync, channel, rows.reverse())).filter(({ event }) => !event);
}
