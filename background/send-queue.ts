/** A browser closes a channel whose own buffer overflows, so frames wait here above this mark. */
export const HIGH_WATER_BYTES = 256 * 1024;
/** Twice what the core keeps under way, which leaves room for its acknowledgements. */
export const MAX_QUEUED_FRAMES = 64;

export interface Outlet {
  readonly readyState: RTCDataChannelState;
  readonly bufferedAmount: number;
  send(frame: Uint8Array<ArrayBuffer>): void;
}

/** Holds frames, in order, until a data channel has room for them. */
export class SendQueue {
  readonly #outlet: Outlet;
  readonly #broken: () => void;
  readonly #frames: Uint8Array<ArrayBuffer>[] = [];

  /** `broken` is told when a frame is lost, because the queue is full or the channel refused it. */
  constructor(outlet: Outlet, broken: () => void) {
    this.#outlet = outlet;
    this.#broken = broken;
  }

  push(frame: Uint8Array): void {
    if (this.#frames.length >= MAX_QUEUED_FRAMES) {
      this.#broken();
      return;
    }
    this.#frames.push(new Uint8Array(frame));
    this.flush();
  }

  flush(): void {
    while (this.#outlet.readyState === 'open' && this.#outlet.bufferedAmount < HIGH_WATER_BYTES) {
      const frame = this.#frames.shift();
      if (!frame) return;
      try {
        this.#outlet.send(frame);
      } catch {
        this.#frames.length = 0;
        this.#broken();
      }
    }
  }
}
