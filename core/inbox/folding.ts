import { hexToBytes } from '@noble/hashes/utils.js';
import { listChannels } from '../chat/channels.ts';
import { readDraft, saveDraft } from '../chat/drafts.ts';
import { correctedNow } from '../chat/fate.ts';
import { findMessage } from '../chat/message.ts';
import { shownIn } from '../chat/streams.ts';
import { setLifetime } from '../chat/writing.ts';
import type { Groups } from '../client/groups.ts';
import type { Basics } from '../client/services.ts';
import type { Id } from '../codec.ts';
import { appendContent } from '../group/author.ts';
import { leave } from '../group/membership.ts';
import type { Replica } from '../group/replica.ts';
import { requireRank } from '../group/standing.ts';
import { MAIN_CHANNEL } from '../log/preface.ts';
import { SECOND } from '../scheduling.ts';
import { rowKey } from '../storage/row-index.ts';
import { sendInvite } from './errands.ts';
import type { Holding, Survey } from './survey.ts';

/**
 * A pair that the other person never entered gives way to one that both are in, or to a new one if it is exposed.
 * Its text goes along.
 */

const MAX_MOVED = 100;
const NEVER = Number.POSITIVE_INFINITY;

interface Belongings {
  messages: { key: string; text: string; replyTo: string | undefined; expires: number }[];
  draft: string;
  lifetime: number | null;
  /** Nothing would be lost with the pair. */
  complete: boolean;
}

async function belongingsOf(replica: Replica): Promise<Belongings> {
  const rows = await shownIn(replica, MAIN_CHANNEL).before(undefined, MAX_MOVED);
  const messages: Belongings['messages'] = [];
  let complete = rows.length < MAX_MOVED && (await listChannels(replica)).length <= 1;
  for (const [key] of rows) {
    const message = await findMessage(replica, { channel: MAIN_CHANNEL, key });
    if (!message) continue;
    // Each of the user's devices moves what it wrote, and this may be the only one that is left.
    const own = replica.owns(message.entry.device);
    const [{ text }, { files, replyTo }] = [message.words, message.content];
    if (!own || files?.length) complete = false;
    if (own && text.trim()) messages.push({ key, text, replyTo, expires: message.preface?.expires ?? NEVER });
  }
  return { messages, draft: await readDraft(replica), lifetime: replica.roster?.lifetime ?? null, complete };
}

/**
 * One commit, which the token `from` tells to have been made. A copy ends when its message would have, or sooner if the
 * rule that this pair already had says so.
 */
async function bring(replica: Replica, from: Id, { messages, draft, lifetime }: Belongings): Promise<void> {
  if (replica.state.tokens.includes(from)) return;
  const rule = requireRank(replica).roster.lifetime;
  const now = correctedNow(replica);
  const at = Math.max(0, Math.floor(replica.env.clock.now()));
  const copies = new Map<string | undefined, string>();
  for (const { key, text, replyTo, expires } of messages) {
    const end = Math.min(expires, now + (rule ?? NEVER) * SECOND);
    if (end <= now) continue;
    const quoted = copies.get(replyTo);
    const entry = await appendContent(
      replica,
      { kind: 'message', text, at, ...(quoted && { replyTo: hexToBytes(quoted) }) },
      { channel: MAIN_CHANNEL, about: null, expires: end === NEVER ? null : end },
    );
    copies.set(key, rowKey(entry));
  }
  if (rule === null) await setLifetime(replica, lifetime);
  await saveDraft(replica, [await readDraft(replica), draft].filter(Boolean).join('\n'));
  replica.update({ tokens: [...replica.state.tokens, from] });
}

/** An exposed pair is left, and kept until the user deletes it, so that their other devices hear of its end. */
async function fold(groups: Groups, { id, exposed }: Holding, to: Id): Promise<void> {
  const { group } = groups.get(id);
  const belongings = await group.change(async (replica) => {
    if (exposed && replica.seat?.status === 'member') await leave(replica);
    if (!replica.state.moved) replica.update({ moved: 'begun' });
    return belongingsOf(replica);
  });
  await groups.get(to).group.change((replica) => bring(replica, id, belongings));
  if (belongings.complete && !exposed) await groups.delete(id);
  else await group.change((replica) => replica.update({ moved: 'done' }));
}

function foundSuccessor({ groups, host }: Basics, { roster, errands }: Holding): Promise<Id> | undefined {
  const open = errands.toSorted((a, b) => b.errand.generation - a.errand.generation)[0];
  if (!open || !roster) return undefined;
  const to = { ...open.to, ...open.errand };
  return groups.createPair(to.address, [...roster.relays], (replica) =>
    sendInvite(replica, to, host.clock.now(), null),
  );
}

export async function foldPairs(basics: Basics, survey: Survey): Promise<void> {
  for (const holding of survey.all) {
    const { partner, state, joined, exposed, moved } = holding;
    if (!partner || (moved ? moved === 'done' : state !== 'member' || joined)) continue;
    const best = survey.pairWith(partner);
    const other = best && !survey.isOutdated(best) ? best : undefined;
    const to = exposed ? (other?.id ?? (await foundSuccessor(basics, holding))) : other?.joined && other.id;
    if (to) await fold(basics.groups, holding, to);
    await survey.refresh();
  }
}
