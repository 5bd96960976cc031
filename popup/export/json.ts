import type { ChatEvent, MessageView } from '../../core/api/chat.ts';
import type { Person } from '../../core/api/views.ts';
import { channelName } from '../channels/names.ts';
import { type History, isIncomplete } from './history.ts';

/** Each field is named here, so that a change to the screen's views does not change the format. */

const VERSION = 1;

const person = ({ name, address }: Person): object => ({ name, address });
const date = (time: number): string => new Date(time).toISOString();
/** An object that is left open for one more field. */
const opening = (fields: object, next: string): string => `${JSON.stringify(fields).slice(0, -1)},"${next}":[`;

function eventFields(event: ChatEvent, author: Person): object {
  switch (event.kind) {
    case 'deleted':
      return { type: 'deleted', by: person(event.by ?? author) };
    case 'renamed':
      return { type: 'renamed', from: event.from, to: event.to };
    case 'lifetime':
      return { type: 'lifetime', seconds: event.seconds };
    case 'unreadable':
      return { type: 'unreadable' };
  }
}

function record(message: MessageView): object {
  const common = { id: message.key, author: person(message.author), sentAt: date(message.sentAt) };
  if (message.event) return { ...common, ...eventFields(message.event, message.author) };
  return {
    ...common,
    type: 'message',
    text: message.text,
    edited: message.edited,
    pinned: message.pinned,
    replyTo: message.quote?.key ?? null,
    mentions: message.mentions.map(person),
    reactions: message.reactions.map(({ emoji, count, names }) => ({ emoji, count, names })),
    files: message.files.map(({ name, type, size }) => ({ name, type, size })),
  };
}

/** One JSON value in pieces, with a line for each message. */
export async function* writeJson(history: History): AsyncGenerator<string> {
  const { group } = history;
  const head = {
    format: 'coterie-history',
    version: VERSION,
    exportedAt: date(history.madeAt),
    complete: !isIncomplete(group),
    group: { id: group.id, name: group.name, description: group.description },
    members: group.members.map((member) => ({ ...person(member), role: member.role })),
  };
  yield opening(head, 'channels');
  for (const [index, channel] of history.channels.entries()) {
    const { id, archived } = channel;
    yield `${index > 0 ? ',' : ''}\n${opening({ id, name: channelName(channel), archived }, 'messages')}`;
    let written = 0;
    for await (const page of history.pages(channel)) {
      yield page.map((message) => `${written++ > 0 ? ',' : ''}\n${JSON.stringify(record(message))}`).join('');
    }
    yield ']}';
  }
  yield `\n],"disappearingLeftOut":${history.disappearing}}\n`;
}
