import { utf8ToBytes } from '@noble/hashes/utils.js';
import { bareExif } from './exif.ts';
import { textOf, viewOf, type Walk } from './walk.ts';

/** The container is that of RFC 9649. */

const NEEDED = new Set(['VP8 ', 'VP8L', 'ALPH', 'ANIM', 'ANMF', 'ICCP']);
const [HAS_EXIF, HAS_XMP] = [0x08, 0x04];
const FLAGS_AT = 8;

async function measure(walk: Walk, type: string, at: number): Promise<void> {
  if (type === 'VP8X') {
    const view = viewOf(await walk.bytes(at, 10));
    walk.measure((view.getUint32(3, true) >>> 8) + 1, (view.getUint32(6, true) >>> 8) + 1);
  } else if (type === 'VP8L') {
    const bits = viewOf(await walk.bytes(at, 5)).getUint32(1, true);
    walk.measure((bits & 0x3fff) + 1, ((bits >>> 14) & 0x3fff) + 1);
  } else if (type === 'VP8 ') {
    const view = viewOf(await walk.bytes(at, 10));
    walk.measure(view.getUint16(6, true) & 0x3fff, view.getUint16(8, true) & 0x3fff);
  }
}

export async function walkWebp(walk: Walk): Promise<void> {
  const riff = (await walk.bytes(0, 12)).slice();
  const end = Math.min(walk.size, 8 + viewOf(riff).getUint32(4, true));
  walk.add(riff);
  let features: Uint8Array | undefined;
  for (let at = 12; at + 8 <= end; ) {
    const header = await walk.bytes(at, 8);
    const [type, length] = [textOf(header.subarray(0, 4)), viewOf(header).getUint32(4, true)];
    const next = at + 8 + length + (length % 2);
    await measure(walk, type, at + 8);
    if (NEEDED.has(type)) walk.keep(at, next);
    if (type === 'VP8X' && !features) {
      features = Uint8Array.of(...utf8ToBytes(type), 10, 0, 0, 0, ...(await walk.bytes(at + 8, 10)));
      features[FLAGS_AT] = (features[FLAGS_AT] as number) & ~(HAS_EXIF | HAS_XMP);
      walk.add(features);
    }
    const exif = type === 'EXIF' && bareExif(await walk.head(at + 8, length));
    if (exif && features) {
      features[FLAGS_AT] = (features[FLAGS_AT] as number) | HAS_EXIF;
      walk.add(Uint8Array.of(...utf8ToBytes(type), exif.length, 0, 0, 0, ...exif));
    }
    at = next;
  }
  const size = walk.stretches.reduce((sum, one) => sum + (Array.isArray(one) ? one[1] - one[0] : one.length), 0);
  viewOf(riff).setUint32(4, size - 8, true);
}
