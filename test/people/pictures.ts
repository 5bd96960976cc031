import { bareFrame } from '../../core/people/picture.ts';

function chunk(name, data) {
  const size = Buffer.alloc(4);
  size.writeUInt32LE(data.length);
  return Buffer.concat([Buffer.from(name), size, data, Buffer.alloc(data.length % 2)]);
}

export const webpOf = (...chunks) =>
  chunk('RIFF', Buffer.concat([Buffer.from('WEBP'), ...chunks.map(([name, data]) => chunk(name, data))]));

/** The header of a lossy frame. The rest is filler, since only a browser decodes it. */
export function frameOf(width, height = width, length = 5000) {
  const frame = Buffer.alloc(length, 7);
  frame.set([0, 0, 0, 0x9d, 0x01, 0x2a]);
  frame.writeUInt16LE(width, 6);
  frame.writeUInt16LE(height, 8);
  return ['VP8 ', frame];
}

export const pictureOf = (side) => Buffer.from(bareFrame(webpOf(frameOf(side)))).toString('base64');
