import { type Signal, signal } from '@preact/signals';
import { askBeforeLeaving } from '../lock/leaving.ts';
import { noteActivity } from '../lock/state.ts';
import { explain } from '../text/faults.ts';

export interface Progress {
  label: string;
  /** From 0 to 1. Null while nobody can tell. */
  share: number | null;
}

export interface Steps {
  /** Resolves once it is on screen, since stretching a passphrase then holds up the page. */
  begin(label: string): Promise<void>;
  advance(share: number): void;
  /** Passes the chunks on until the user cancels. */
  watch(chunks: AsyncIterable<Uint8Array>, onChunk?: () => void): AsyncGenerator<Uint8Array>;
}

export const loadEngine = (): Promise<typeof import('./engine.ts')> => import('./engine.ts');

/** A hidden tab draws no frames. */
const PAINT_WAIT_MS = 100;

const painted = (): Promise<unknown> =>
  new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, PAINT_WAIT_MS);
  });

/** A long task. It belongs to the tab and not to a screen, so it goes on while the user reads a conversation. */
export class Job {
  readonly progress: Signal<Progress | null> = signal(null);
  /** Why the last run failed, as a sentence. */
  readonly problem: Signal<string | null> = signal(null);
  private controller: AbortController | undefined;

  readonly cancel = (): void => this.controller?.abort();

  /** Does nothing while an earlier run is under way. */
  async run(task: (steps: Steps) => Promise<void>): Promise<void> {
    if (this.controller) return;
    const controller = new AbortController();
    this.controller = controller;
    this.problem.value = null;
    const stopAsking = askBeforeLeaving();
    try {
      await task(this.steps(controller.signal));
    } catch (error) {
      if (!controller.signal.aborted) this.problem.value = explain(error);
    } finally {
      stopAsking();
      this.controller = undefined;
      this.progress.value = null;
    }
  }

  private steps(cancelled: AbortSignal): Steps {
    const { progress } = this;
    return {
      async begin(label) {
        progress.value = { label, share: null };
        await painted();
      },
      advance(share) {
        const shown = progress.peek();
        const rounded = Math.min(1, Math.floor(share * 100) / 100);
        if (shown && shown.share !== rounded) progress.value = { ...shown, share: rounded };
      },
      async *watch(chunks, onChunk) {
        for await (const chunk of chunks) {
          cancelled.throwIfAborted();
          noteActivity();
          onChunk?.();
          yield chunk;
        }
      },
    };
  }
}
