import { fitsMessage } from '../content/kinds.ts';
import { Fault } from '../errors.ts';
import { MAX_UNREAD } from '../limits.ts';
import { keyAfter } from '../storage/row-index.ts';
import { appendContent } from './author.ts';
import { isFromAnother } from './indexing.ts';
import { readRows } from './reading.ts';
import type { Replica } from './replica.ts';
import { requireRank } from './standing.ts';

const DRAFT_KEY = 'draft';
const REMEMBERED_TOKENS = 32;

export const readDraft = async ({ shelf }: Replica): Promise<string> => (await shelf.get<string>(DRAFT_KEY)) ?? '';

export async function saveDraft(replica: Replica, text: string): Promise<void> {
  if (text !== (await readDraft(replica))) replica.shelf.put(DRAFT_KEY, text);
}

/** The entry, the token and the cleared draft are one commit, so a repeat after a crash sends nothing twice. */
export async function send(replica: Replica, text: string, token: string): Promise<void> {
  const { tokens } = replica.state;
  if (tokens.includes(token)) return;
  requireRank(replica);
  if (text.trim() === '') throw new Fault('message-empty');
  if (!fitsMessage(text)) throw new Fault('message-too-long');
  await appendContent(replica, { kind: 'message', text, at: Math.max(0, Math.floor(replica.env.clock.now())) });
  replica.update({ tokens: [...tokens, token].slice(-REMEMBERED_TOKENS) });
  if ((await readDraft(replica)).trim() === text.trim()) await saveDraft(replica, '');
}

export function markRead(replica: Replica): void {
  if (replica.state.unread.length > 0) replica.update({ unread: [], readAt: replica.state.time });
}

async function unreadAfter(replica: Replica, time: number): Promise<string[]> {
  const items = await readRows(replica, await replica.stream('chat').after(keyAfter(time), MAX_UNREAD));
  return items.filter(({ entry }) => isFromAnother(replica, entry)).map(({ key }) => key);
}

/** Another of the person's devices has read up to this logical time. A new device learns from it what is unread. */
export async function takeReadMark(replica: Replica, time: number): Promise<void> {
  const { unread, newsAfter, readAt } = replica.state;
  if (time <= readAt) return;
  if (readAt === 0) replica.update({ unread: await unreadAfter(replica, time), newsAfter: time });
  else replica.update({ unread: unread.filter((key) => key > keyAfter(time)), newsAfter: Math.max(newsAfter, time) });
  replica.update({ readAt: time });
}
