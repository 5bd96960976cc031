import { utf8ToBytes } from '@noble/hashes/utils.js';
import { bareExif } from './exif.ts';
import { textOf, viewOf, type Walk } from './walk.ts';

/** The pixels, their colours and their animation. */
const NEEDED = new Set('IHDR PLTE IDAT IEND tRNS gAMA cHRM sRGB iCCP cICP sBIT bKGD pHYs acTL fcTL fdAT'.split(' '));

function crc32(data: Uint8Array): number {
  let crc = ~0;
  for (const byte of data) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

function exifChunk(exif: Uint8Array): Uint8Array {
  const chunk = Uint8Array.of(0, 0, 0, exif.length, ...utf8ToBytes('eXIf'), ...exif, 0, 0, 0, 0);
  viewOf(chunk).setUint32(chunk.length - 4, crc32(chunk.subarray(4, -4)));
  return chunk;
}

export async function walkPng(walk: Walk): Promise<void> {
  walk.keep(0, 8);
  for (let [at, type] = [8, '']; type !== 'IEND'; ) {
    const header = await walk.bytes(at, 8);
    const length = viewOf(header).getUint32(0);
    type = textOf(header.subarray(4));
    if (NEEDED.has(type)) walk.keep(at, at + 12 + length);
    if (type === 'IHDR') {
      const sides = viewOf(await walk.bytes(at + 8, 8));
      walk.measure(sides.getUint32(0), sides.getUint32(4));
    }
    const exif = type === 'eXIf' && bareExif(await walk.head(at + 8, length));
    if (exif) walk.add(exifChunk(exif));
    at += 12 + length;
  }
}
