import { type Signal, signal } from '@preact/signals';
import { Fault } from '../../core/errors.ts';
import { MAX_DRAFT_LENGTH, MAX_MESSAGE_BYTES } from '../../core/limits.ts';
import { coalesce } from '../state/coalesce.ts';
import type { Ask } from '../worker/channel.ts';

interface Outgoing {
  text: string;
  token: string;
}

function joinLines(parts: string[]): string {
  return parts.filter(Boolean).join('\n');
}

/** The text in a group's message field, and its way from there to the worker's disk. */
export class Draft {
  readonly text: Signal<string>;
  /** Why the last message was refused. */
  readonly error: Signal<unknown> = signal(null);

  readonly #ask: Ask;
  readonly #group: string;
  readonly #save: () => Promise<void> = coalesce(() => this.flush());
  /** The first is with the worker. The rest wait, so that a retry cannot change their order. */
  readonly #queue: Outgoing[] = [];
  /** A message that failed may have been stored after all. Sent again unchanged, it keeps its token. */
  #failed: Outgoing | null = null;
  #edits = 0;
  #savedEdits = 0;

  constructor(ask: Ask, group: string, stored: string) {
    this.#ask = ask;
    this.#group = group;
    this.text = signal(stored);
  }

  type(text: string): void {
    this.text.value = text;
    this.error.value = null;
    this.#changed();
  }

  /** Empties the field at once, so that typing can go on. Returns whether there was something to send. */
  submit(): boolean {
    const text = this.text.peek();
    if (!text.trim()) return false;
    if (new TextEncoder().encode(text).length > MAX_MESSAGE_BYTES) {
      this.error.value = new Fault('message-too-long');
      return false;
    }
    // The worker clears a draft that equals the message as it stores it, so the text is always in one place.
    if (this.#queue.length === 0) void this.flush();
    this.#queue.push(this.#failed?.text === text ? this.#failed : { text, token: crypto.randomUUID() });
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
      await this.#ask('saveDraft', { group: this.#group, text: text.slice(0, MAX_DRAFT_LENGTH) });
      this.#savedEdits = edits;
    } catch {
      // The text is still in the field, and the next keystroke tries again.
    }
  }

  /** Takes over what another view stored, unless this one holds anything newer. */
  async catchUp(): Promise<void> {
    const edits = this.#edits;
    if (edits !== this.#savedEdits || this.#queue.length > 0) return;
    const group = await this.#ask('group', { group: this.#group }).catch(() => null);
    if (group && edits === this.#edits) this.text.value = group.draft;
  }

  #changed(): void {
    this.#edits++;
    void this.#save();
  }

  async #drain(): Promise<void> {
    for (let next = this.#queue[0]; next; next = this.#queue[0]) {
      try {
        await this.#ask('send', { group: this.#group, ...next });
        this.#queue.shift();
      } catch (error) {
        // Those behind it come back too: sending them now would put them out of order.
        this.text.value = joinLines([...this.#queue.splice(0).map((message) => message.text), this.text.peek()]);
        this.#failed = next;
        this.error.value = error;
      }
      this.#changed();
    }
  }
}
