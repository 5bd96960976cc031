import { textOf, viewOf } from './walk.ts';

export const EXIF_MARK = 'Exif\0\0';
const ORIENTATION_TAG = 0x0112;
const ENTRY_BYTES = 12;

function orientationIn(tiff: Uint8Array): number {
  if (tiff.length < 8) return 1;
  const [view, little] = [viewOf(tiff), tiff[0] === 0x49];
  const directory = view.getUint32(4, little);
  const entries = directory + 2 <= tiff.length ? view.getUint16(directory, little) : 0;
  const end = Math.min(tiff.length, directory + 2 + entries * ENTRY_BYTES);
  for (let at = directory + 2; at + ENTRY_BYTES <= end; at += ENTRY_BYTES) {
    if (view.getUint16(at, little) === ORIENTATION_TAG) return view.getUint16(at + 8, little);
  }
  return 1;
}

/** EXIF that says which way is up, and nothing else. None where the picture is upright as it is. */
export function bareExif(exif: Uint8Array): Uint8Array | undefined {
  const marked = textOf(exif.subarray(0, EXIF_MARK.length)) === EXIF_MARK;
  const orientation = orientationIn(exif.subarray(marked ? EXIF_MARK.length : 0));
  if (orientation < 2 || orientation > 8) return undefined;
  const header = [0x4d, 0x4d, 0, 42, 0, 0, 0, 8];
  const entry = [0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0];
  return Uint8Array.of(...header, 0, 1, ...entry, 0, 0, 0, 0);
}
