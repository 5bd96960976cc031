import * as v from 'valibot';
import { bytesField, countField, type Id, idBytes, idField, listField } from '../codec.ts';
import { MAX_PART } from '../files/format.ts';
import type { Clock } from '../ports.ts';
import { type Ranges, union } from '../ranges.ts';
import { Queue, SECOND, Timer } from '../scheduling.ts';

export const PIECE_BYTES = 32_000;
/** A part is at most 8 pieces, so at most 16 frames are under way. */
export const ASKS_AT_ONCE = 2;
const ANSWER_TIME = 30 * SECOND;

const partField = v.pipe(countField, v.maxValue(MAX_PART));

/** Each ask is answered in turn, by the pieces of its part or by one lack. */
export const FILE_FRAMES = [
  /** With no part, the asker says that it now holds the whole file. */
  v.object({ type: v.literal('file-ask'), file: idField, part: v.nullable(partField) }),
  v.object({ type: v.literal('file-piece'), data: bytesField(1, PIECE_BYTES) }),
  v.object({ type: v.literal('file-lack'), held: listField(v.strictTuple([partField, partField]), MAX_PART) }),
] as const;

export type FileFrame = v.InferOutput<(typeof FILE_FRAMES)[number]>;

/** The part, unchecked, or else the parts that the peer could give. */
export type Answer = { data: Uint8Array } | { held: Ranges };
export const NOTHING: Answer = { held: [] };

export interface FileChannelEvents {
  send(frame: v.InferInput<(typeof FILE_FRAMES)[number]>): void;
  /** Never rejects. */
  serve(file: Id, part: number | null): Promise<Answer>;
  /** The peer broke the rules, or fell silent. */
  broken(): void;
}

interface Ask {
  file: Id;
  part: number | null;
  bytes: number;
  resolve(answer: Answer): void;
}

/** The files' share of one link. Parts move only when asked for, so a slow receiver slows the sender. */
export class FileChannel {
  /** When data last moved. Asks that bring nothing do not count, or a lost file would keep a guest link open. */
  usedAt: number;
  private readonly clock: Clock;
  private readonly events: FileChannelEvents;
  private readonly deadline: Timer;
  private readonly serving = new Queue();
  /** The first few have gone out. */
  private readonly asks: Ask[] = [];
  private arriving: { data: Uint8Array; filled: number } | undefined;
  private owed = 0;
  private closed = false;

  constructor(clock: Clock, events: FileChannelEvents) {
    this.clock = clock;
    this.events = events;
    this.usedAt = clock.now();
    this.deadline = new Timer(clock, events.broken);
  }

  /** Never rejects: a link that has ended holds nothing. */
  ask(file: Id, part: number | null, bytes: number): Promise<Answer> {
    if (this.closed) return Promise.resolve(NOTHING);
    return new Promise((resolve) => {
      if (this.asks.push({ file, part, bytes, resolve }) <= ASKS_AT_ONCE) this.sendAsk(this.asks.at(-1));
    });
  }

  take(frame: FileFrame): void {
    const [ask] = this.asks;
    if (frame.type === 'file-ask') this.answer(frame.file, frame.part);
    else if (!ask) this.events.broken();
    else if (frame.type === 'file-lack') this.settle({ held: union(frame.held) });
    else this.fill(ask, frame.data);
  }

  close(): void {
    this.closed = true;
    this.deadline.stop();
    for (const { resolve } of this.asks.splice(0)) resolve(NOTHING);
  }

  private sendAsk(ask: Ask | undefined): void {
    if (!ask) return;
    this.deadline.start(ANSWER_TIME);
    this.events.send({ type: 'file-ask', file: idBytes(ask.file), part: ask.part });
  }

  /** Pieces must be full, or a peer could hold a part up for days, a byte at a time. */
  private fill({ bytes }: Ask, piece: Uint8Array): void {
    this.arriving ??= { data: new Uint8Array(bytes), filled: 0 };
    const { data, filled } = this.arriving;
    if (piece.length !== Math.min(PIECE_BYTES, bytes - filled)) {
      this.events.broken();
      return;
    }
    data.set(piece, filled);
    this.usedAt = this.clock.now();
    this.arriving.filled += piece.length;
    this.deadline.restart(ANSWER_TIME);
    if (this.arriving.filled === bytes) this.settle({ data });
  }

  private settle(answer: Answer): void {
    this.arriving = undefined;
    this.asks.shift()?.resolve(answer);
    this.deadline.stop();
    if (this.asks.length > 0) this.deadline.start(ANSWER_TIME);
    this.sendAsk(this.asks[ASKS_AT_ONCE - 1]);
  }

  private answer(file: Id, part: number | null): void {
    if (++this.owed > ASKS_AT_ONCE) {
      this.events.broken();
      return;
    }
    void this.serving.run(async () => {
      const answer = this.closed ? NOTHING : await this.events.serve(file, part);
      this.owed--;
      if ('held' in answer)
        return this.events.send({ type: 'file-lack', held: answer.held.map((range) => [...range]) });
      this.usedAt = this.clock.now();
      for (let at = 0; at < answer.data.length; at += PIECE_BYTES) {
        this.events.send({ type: 'file-piece', data: answer.data.subarray(at, at + PIECE_BYTES) });
      }
    });
  }
}
