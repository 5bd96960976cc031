import { utf8ToBytes } from '@noble/hashes/utils.js';
import { Fault } from '../../errors.ts';
import { bareExif, EXIF_MARK } from './exif.ts';
import { textOf, viewOf, type Walk } from './walk.ts';

/** Markers, from table B.1 of ITU-T T.81. */
const [END, SCAN, APP0, APP1, APP2, APP14] = [0xd9, 0xda, 0xe0, 0xe1, 0xe2, 0xee];
const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
const isInScan = (byte: number): boolean => byte === 0 || byte === 0xff || (byte >= 0xd0 && byte <= 0xd7);

/** The end of the file, if there is none. */
async function nextMarker(walk: Walk, from: number): Promise<number> {
  for (let start = from; start + 2 <= walk.size; ) {
    const data = await walk.from(start, 2);
    for (let at = data.indexOf(0xff); at !== -1 && at + 1 < data.length; at = data.indexOf(0xff, at + 1)) {
      if (!isInScan(data[at + 1] as number)) return start + at;
    }
    start += data.length - 1;
  }
  return walk.size;
}

/** Of the applications' segments, only those that say what the colours mean. A longer JFIF one has a thumbnail. */
function isNeeded(marker: number, body: Uint8Array): boolean {
  const name = textOf(body.subarray(0, 12));
  if (marker === APP0) return name.startsWith('JFIF\0') && body.length === 14;
  if (marker === APP2) return name === 'ICC_PROFILE\0';
  if (marker === APP14) return name.startsWith('Adobe') && body.length === 12;
  return marker >= 0xc0 && marker < APP0;
}

/** Whatever follows the picture's end is left out: phones put videos and further photos there. */
export async function walkJpeg(walk: Walk): Promise<void> {
  walk.keep(0, 2);
  let oriented = false;
  for (let at = await nextMarker(walk, 2); at < walk.size; ) {
    const marker = (await walk.bytes(at, 2))[1] as number;
    if (marker === END) return walk.keep(at, at + 2);
    const length = viewOf(await walk.bytes(at + 2, 2)).getUint16(0);
    if (length < (isFrame(marker) ? 8 : 2)) throw new Fault('malformed', 'a segment is too short');
    const body = await walk.bytes(at + 4, length - 2);
    const next = await nextMarker(walk, at + 2 + length);
    if (isFrame(marker)) walk.measure(viewOf(body).getUint16(3), viewOf(body).getUint16(1));
    if (isNeeded(marker, body)) walk.keep(at, marker === SCAN ? next : at + 2 + length);
    if (marker === APP1 && !oriented && textOf(body.subarray(0, EXIF_MARK.length)) === EXIF_MARK) {
      oriented = true;
      const exif = bareExif(body);
      if (exif) walk.add(Uint8Array.of(0xff, APP1, 0, 8 + exif.length, ...utf8ToBytes(EXIF_MARK), ...exif));
    }
    at = next;
  }
}
