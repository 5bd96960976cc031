import { Fault } from '../../errors.ts';
import { textOf, viewOf, type Walk } from './walk.ts';

const [EXTENSION, FRAME, END] = [0x21, 0x2c, 0x3b];
const TIMING = 0xf9;
const LOOPING = '\xff\x0bNETSCAPE2.0';

const paletteBytes = (flags: number): number => (flags & 0x80 ? 6 << (flags & 7) : 0);

async function afterBlocks(walk: Walk, from: number): Promise<number> {
  for (let at = from; ; ) {
    const length = (await walk.from(at, 1))[0] as number;
    at += 1 + length;
    if (length === 0) return at;
  }
}

export async function walkGif(walk: Walk): Promise<void> {
  const screen = viewOf(await walk.bytes(6, 7));
  walk.measure(screen.getUint16(0, true), screen.getUint16(2, true));
  let at = 13 + paletteBytes(screen.getUint8(4));
  walk.keep(0, at);
  for (let kind = (await walk.from(at, 1))[0]; kind !== END; kind = (await walk.from(at, 1))[0]) {
    const start = at;
    if (kind === FRAME) {
      // A browser makes room for a frame that is larger than the picture says it is.
      const frame = viewOf(await walk.bytes(at + 1, 9));
      const reach = (offset: number): number => frame.getUint16(offset, true) + frame.getUint16(offset + 4, true);
      walk.measure(reach(0), reach(2));
      at = await afterBlocks(walk, at + 11 + paletteBytes(frame.getUint8(8)));
      walk.keep(start, at);
    } else if (kind === EXTENSION) {
      at = await afterBlocks(walk, at + 2);
      const label = await walk.bytes(start + 1, Math.min(LOOPING.length, at - start - 1));
      if (label[0] === TIMING || textOf(label) === LOOPING) walk.keep(start, at);
    } else throw new Fault('malformed', 'an unknown block');
  }
  walk.keep(at, at + 1);
}
