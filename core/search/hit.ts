import type { Hit } from '../api/search.ts';
import { findChannel } from '../chat/channels.ts';
import { hasExpired } from '../chat/fate.ts';
import { findMessage } from '../chat/message.ts';
import { peopleOf } from '../chat/people.ts';
import type { MessageRef } from '../chat/streams.ts';
import type { Replica } from '../group/replica.ts';
import { excerptAround } from './excerpt.ts';
import { matches } from './words.ts';

/** Gives nothing unless the conversation shows the message, and its present text or a file's name has the terms. */
export async function hitAt(replica: Replica, ref: MessageRef, terms: readonly string[]): Promise<Hit | undefined> {
  const message = await findMessage(replica, ref);
  if (!message || (message.preface && hasExpired(replica, message.preface))) return undefined;
  const { author, words, content } = message;
  const texts = [words.text, ...(content.files ?? []).map(({ name }) => name)];
  const index = texts.findIndex((text) => matches(text, terms));
  if (index < 0) return undefined;
  return {
    group: replica.group,
    channel: ref.channel,
    channelName: (await findChannel(replica, ref.channel))?.name ?? '',
    key: ref.key,
    author: (await peopleOf(replica))(author),
    mine: replica.isMine(author),
    sentAt: content.at,
    inFileName: index > 0,
    excerpt: excerptAround(texts[index] as string, terms),
  };
}
