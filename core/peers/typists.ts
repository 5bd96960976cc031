import type { Id } from '../codec.ts';
import type { Clock } from '../ports.ts';
import { SECOND, Timer } from '../scheduling.ts';

const SHOWN_FOR = 6 * SECOND;

/** The linked devices whose users are writing, and where. No relay is ever told. */
export class Typists {
  private readonly clock: Clock;
  private readonly changed: () => void;
  private readonly byDevice = new Map<Id, { channel: string; end: Timer }>();

  constructor(clock: Clock, changed: () => void) {
    this.clock = clock;
    this.changed = changed;
  }

  get all(): [device: Id, channel: string][] {
    return [...this.byDevice].map(([device, { channel }]) => [device, channel]);
  }

  /** With no channel, the user has stopped. */
  see(device: Id, channel: string | null): void {
    const known = this.byDevice.get(device);
    known?.end.stop();
    if (channel === null) this.byDevice.delete(device);
    else {
      const end = new Timer(this.clock, () => this.see(device, null));
      end.start(SHOWN_FOR);
      this.byDevice.set(device, { channel, end });
    }
    if ((known?.channel ?? null) !== channel) this.changed();
  }
}
