import { Fault } from '../../errors.ts';

const WINDOW_BYTES = 64 * 1024;
const MAX_STRETCHES = 10_000;

/** A file that is read a little at a time. */
export interface Source {
  size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

/** New bytes, or a stretch of the source. */
export type Stretch = Uint8Array | [start: number, end: number];

export const textOf = (data: Uint8Array): string => String.fromCharCode(...data);
export const viewOf = (data: Uint8Array): DataView => new DataView(data.buffer, data.byteOffset, data.length);

/** One pass through a picture's container, which notes what is to be kept. It decodes no pixel. */
export class Walk {
  readonly size: number;
  readonly stretches: Stretch[] = [];
  /** The largest that any of its headers states. */
  width = 0;
  height = 0;
  private readonly source: Source;
  private window: Uint8Array = new Uint8Array(0);
  private start = 0;

  constructor(source: Source) {
    this.source = source;
    this.size = source.size;
  }

  /** At least `length` bytes from `at`. Throws a `Fault` where the file ends sooner. */
  async from(at: number, length: number): Promise<Uint8Array> {
    if (at + length > this.size) throw new Fault('malformed', 'the picture is cut off');
    if (at < this.start || at + length > this.start + this.window.length) {
      this.window = await this.source.read(at, Math.min(this.size, at + Math.max(length, WINDOW_BYTES)));
      this.start = at;
    }
    return this.window.subarray(at - this.start);
  }

  async bytes(at: number, length: number): Promise<Uint8Array> {
    return (await this.from(at, length)).subarray(0, length);
  }

  /** The start of something that may be long. */
  head(at: number, length: number): Promise<Uint8Array> {
    return this.bytes(at, Math.min(length, WINDOW_BYTES));
  }

  keep(start: number, end: number): void {
    if (end > this.size) throw new Fault('malformed', 'the picture is cut off');
    const last = this.stretches.at(-1);
    if (Array.isArray(last) && last[1] === start) last[1] = end;
    else this.add([start, end]);
  }

  add(stretch: Stretch): void {
    if (this.stretches.push(stretch) > MAX_STRETCHES) throw new Fault('malformed', 'the picture has too many parts');
  }

  measure(width: number, height: number): void {
    this.width = Math.max(this.width, width);
    this.height = Math.max(this.height, height);
  }
}
