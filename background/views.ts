import * as v from 'valibot';
import type { Runtime } from 'webextension-polyfill';
import type { Change } from '../core/api/views.ts';

const watching = v.object({ watched: v.string() });

/** The popups and tabs that are open. */
export class Views {
  /** With the place that the user is looking at in each, if any. */
  readonly #ports = new Map<Runtime.Port, string | null>();

  get watched(): string[] {
    return [...this.#ports.values()].filter((place) => place !== null);
  }

  add(port: Runtime.Port): void {
    this.#ports.set(port, null);
    port.onMessage.addListener((message) => this.#ports.set(port, v.is(watching, message) ? message.watched : null));
    port.onDisconnect.addListener(() => this.#ports.delete(port));
  }

  tell(changes: readonly Change[]): void {
    for (const port of this.#ports.keys()) {
      try {
        for (const change of changes) port.postMessage(change);
      } catch {
        // The view has closed, and word of that is still on its way.
        this.#ports.delete(port);
      }
    }
  }
}
