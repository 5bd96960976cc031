import { type Signal, signal } from '@preact/signals';
import { Fault } from '../../core/errors.ts';
import { MAX_DRAFT_LENGTH, MAX_MESSAGE_BYTES } from '../../core/limits.ts';
import { coalesce } from '../state/coalesce.ts';
import type { Ask } from '../worker/channel.ts';

/** What goes with a message's text. */
export interface Extras {
  mentions?: string[];
  replyTo?: string;
  files?: string[];
}

interface Outgoing {
  text: string;
  token: string;
  extras: Extras;
  /** Called if the message comes back to the field. */
  returned: () => void;
}

interface Place {
  group: string;
  channel: string;
}

function joinLines(parts: string[]): string {
  return parts.filter(Boolean).join('\n');
}

/** The text in a channel's message field, and its way from there to the worker's disk. */
export class Draft {
  readonly text: Signal<string>;
  /** Why the last message was refused. */
  readonly error: Signal<unknown> = signal(null);

  readonly #ask: Ask;
  readonly #place: Place;
  readonly #save: () => Promise<void> = coalesce(() => this.flush());
  /** The first is with the worker. The rest wait, so that a retry cannot change their order. */
  readonly #queue: Outgoing[] = [];
  /** A message that failed may have been stored after all. Sent again unchanged, it keeps its token. */
  #failed: Outgoing | null = null;
  #edits = 0;
  #savedEdits = 0;

  constructor(ask: Ask, place: Place, stored: string) {
    this.#ask = ask;
    this.#place = place;
    this.text = signal(stored);
  }

  type(text: string): void {
    this.text.value = text;
    this.error.value = null;
    this.#changed();
  }

  /** Empties the field at once, so that typing can go on. Returns whether there was something to send. */
  submit(extras: Extras = {}, returned: () => void = () => undefined): boolean {
    const text = this.text.peek();
    if (!text.trim() && !extras.files?.length) return false;
    if (new TextEncoder().encode(text).length > MAX_MESSAGE_BYTES) {
      this.error.value = new Fault('message-too-long');
      return false;
    }
    // The worker clears a draft that equals the message as it stores it, so the text is always in one place.
    if (this.#queue.length === 0) void this.flush();
    const failed = this.#failed;
    const again = failed?.text === text && failed.extras.files?.join() === extras.files?.join();
    this.#queue.push({ text, token: again ? failed.token : crypto.randomUUID(), extras, returned });
    this.#failed = null;
    if (this.#queue.length === 1) void this.#drain();
    this.type('');
    return true;
  }

  /** Stores the field now, with the messages that still wait here, so that a closing popup loses neither. */
  async flush(): Promise<void> {
    const edits = this.#edits;
    if (edits === this.#savedEdits) return;
    const text = joinLines([...this.#queue.slice(1).map((message) => message.text), this.text.peek()]);
    if (this.#queue.length > 0 && !text) return;
    try {
      await this.#ask('saveDraft', { ...this.#place, text: text.slice(0, MAX_DRAFT_LENGTH) });
      this.#savedEdits = edits;
    } catch {
      // The text is still in the field, and the next keystroke tries again.
    }
  }

  /** Takes over what another view stored, unless this one holds anything newer. */
  async catchUp(): Promise<void> {
    const edits = this.#edits;
    if (edits !== this.#savedEdits || this.#queue.length > 0) return;
    const group = await this.#ask('group', { group: this.#place.group }).catch(() => null);
    const channel = group?.channels.find(({ id }) => id === this.#place.channel);
    if (channel && edits === this.#edits) this.text.value = channel.draft;
  }

  #changed(): void {
    this.#edits++;
    void this.#save();
  }

  async #drain(): Promise<void> {
    for (let next = this.#queue[0]; next; next = this.#queue[0]) {
      try {
        await this.#ask('send', { ...this.#place, ...next.extras, text: next.text, token: next.token });
        this.#queue.shift();
      } catch (error) {
        // Those behind it come back too: sending them now would put them out of order.
        const back = this.#queue.splice(0);
        this.text.value = joinLines([...back.map((message) => message.text), this.text.peek()]);
        for (const { returned } of back.reverse()) returned();
        this.#failed = next;
        this.error.value = error;
      }
      this.#changed();
    }
  }
}
