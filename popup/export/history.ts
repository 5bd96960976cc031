import type { ChannelView, MessageView } from '../../core/api/chat.ts';
import type { GroupView } from '../../core/api/views.ts';
import { MAX_PAGE_MESSAGES } from '../../core/limits.ts';
import { inOrder } from '../channels/names.ts';
import type { Ask } from '../worker/channel.ts';

const TIME_DIGITS = 14;

/** A group's history as an export has it, read a page at a time. */
export class History {
  readonly group: GroupView;
  readonly channels: ChannelView[];
  readonly madeAt: number = Date.now();
  /** These count what has been read so far. */
  exported = 0;
  disappearing = 0;
  share = 0;
  private readonly ask: Ask;

  constructor(group: GroupView, ask: Ask) {
    this.group = group;
    this.channels = inOrder(group.channels);
    this.ask = ask;
  }

  /** Oldest first, without disappearing messages and quotes of them. A page may be empty. */
  async *pages(channel: ChannelView): AsyncGenerator<MessageView[]> {
    const where = { group: this.group.id, channel: channel.id };
    const [last] = (await this.ask('messages', { ...where, limit: 1 })).messages;
    const leftOut = new Set<string>();
    let first: string | undefined;
    for (let after = ''; last && after < last.key; ) {
      const { messages } = await this.ask('messages', { ...where, after, limit: MAX_PAGE_MESSAGES });
      after = messages.at(-1)?.key ?? last.key;
      first ??= messages[0]?.key ?? after;
      const covered = Math.min(1, span(first, after) / span(first, last.key)) || 0;
      this.share = (this.channels.indexOf(channel) + covered) / this.channels.length;
      yield messages.flatMap((message) => this.admit(message, leftOut) ?? []);
    }
  }

  private admit(message: MessageView, leftOut: Set<string>): MessageView | undefined {
    const { key, quote, event, expiresAt } = message;
    if (expiresAt !== null) {
      leftOut.add(key);
      this.disappearing++;
      return undefined;
    }
    if (!event) this.exported++;
    // Of a later message it is not yet known whether it disappears.
    const withheld = quote && (leftOut.has(quote.key) || quote.key > key);
    return withheld ? { ...message, quote: { key: quote.key, said: null } } : message;
  }
}

const timeOf = (key: string): number => Number.parseInt(key.slice(0, TIME_DIGITS), 16);
const span = (from: string, to: string): number => timeOf(to) - timeOf(from);

export const isIncomplete = ({ syncing, missing }: GroupView): boolean => syncing || missing > 0;
