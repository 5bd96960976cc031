import { concatBytes, createView, utf8ToBytes } from '@noble/hashes/utils.js';
import { MAX_PICTURE_BYTES } from '../limits.ts';

/**
 * A person's picture is a WebP in the simple lossy format (RFC 9649, section 2.5): one frame, and no room for
 * metadata, animation or transparency.
 */

const MAX_PICTURE_SIDE = 256;

const FILE_HEADER = 12;
const CHUNK_HEADER = 8;
/** The frame tag, the start code, the width and the height (RFC 6386, section 9.1). */
const FRAME_HEADER = 10;

const hasText = (data: Uint8Array, at: number, text: string): boolean =>
  [...text].every((letter, index) => data[at + index] === letter.charCodeAt(0));

function chunkEnd(data: Uint8Array, start: number): number {
  const size = createView(data).getUint32(start + 4, true);
  return start + CHUNK_HEADER + size + (size % 2);
}

/** Whether a browser may be given these bytes to decode. */
export function isPicture(data: Uint8Array): boolean {
  const frame = FILE_HEADER + CHUNK_HEADER;
  if (data.length < frame + FRAME_HEADER || data.length > MAX_PICTURE_BYTES) return false;
  const view = createView(data);
  const [width, height] = [view.getUint16(frame + 6, true), view.getUint16(frame + 8, true)];
  return (
    hasText(data, 0, 'RIFF') &&
    hasText(data, 8, 'WEBPVP8 ') &&
    chunkEnd(data, 0) === data.length &&
    chunkEnd(data, FILE_HEADER) === data.length &&
    hasText(data, frame + 3, '\x9d\x01\x2a') &&
    width === height &&
    width > 0 &&
    width <= MAX_PICTURE_SIDE
  );
}

/** Keeps only the lossy frame of a WebP, since a browser's encoder adds a colour profile. Gives nothing without one. */
export function bareFrame(webp: Uint8Array): Uint8Array | undefined {
  for (let start = FILE_HEADER; start + CHUNK_HEADER <= webp.length; start = chunkEnd(webp, start)) {
    if (!hasText(webp, start, 'VP8 ')) continue;
    const file = concatBytes(utf8ToBytes('RIFF----WEBP'), webp.subarray(start, chunkEnd(webp, start)));
    createView(file).setUint32(4, file.length - CHUNK_HEADER, true);
    return file;
  }
  return undefined;
}
