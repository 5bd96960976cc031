import type { Runtime } from 'webextension-polyfill';
import type { Change } from '../core/api/views.ts';

/** The popups and tabs that are open. */
export class Views {
  readonly #ports = new Set<Runtime.Port>();

  add(port: Runtime.Port): void {
    this.#ports.add(port);
    port.onDisconnect.addListener(() => this.#ports.delete(port));
  }

  tell(changes: readonly Change[]): void {
    for (const port of this.#ports) {
      try {
        for (const change of changes) port.postMessage(change);
      } catch {
        // The view has closed, and word of that is still on its way.
        this.#ports.delete(port);
      }
    }
  }
}
