import * as v from 'valibot';
import type { Runtime } from 'webextension-polyfill';
import type { Reply } from '../core/api/requests.ts';
import type { Change } from '../core/api/views.ts';

const interestSchema = v.object({
  /** The place that the user is looking at. */
  watched: v.nullable(v.string()),
  /** The request for messages that the view would make at that group's next change. */
  ahead: v.nullable(v.looseObject({ group: v.string() })),
});

type Interest = v.InferOutput<typeof interestSchema>;

const NO_INTEREST: Interest = { watched: null, ahead: null };

/** The popups and tabs that are open. */
export class Views {
  readonly #ports = new Map<Runtime.Port, Interest>();
  readonly #answer: (request: unknown) => Promise<Reply>;

  constructor(answer: (request: unknown) => Promise<Reply>) {
    this.#answer = answer;
  }

  get watched(): string[] {
    return [...this.#ports.values()].flatMap(({ watched }) => watched ?? []);
  }

  add(port: Runtime.Port): void {
    this.#ports.set(port, NO_INTEREST);
    port.onMessage.addListener((message) =>
      this.#ports.set(port, v.is(interestSchema, message) ? message : NO_INTEREST),
    );
    port.onDisconnect.addListener(() => this.#ports.delete(port));
  }

  tell(changes: readonly Change[]): void {
    for (const [port, { ahead }] of this.#ports) {
      for (const change of changes) {
        if (ahead?.group === change.group) void this.#tellWithMessages(port, change, ahead);
        else this.#post(port, change);
      }
    }
  }

  async #tellWithMessages(port: Runtime.Port, change: Change, params: object): Promise<void> {
    const reply = await this.#answer({ name: 'messages', params });
    this.#post(port, reply.ok ? { ...change, answered: { params, value: reply.value } } : change);
  }

  #post(port: Runtime.Port, message: object): void {
    try {
      port.postMessage(message);
    } catch {
      // The view has closed, and word of that is still on its way.
      this.#ports.delete(port);
    }
  }
}
