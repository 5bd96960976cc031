import { Fault } from '../../errors.ts';
import { walkGif } from './gif.ts';
import { walkJpeg } from './jpeg.ts';
import { walkPng } from './png.ts';
import { type Source, type Stretch, textOf, Walk } from './walk.ts';
import { walkWebp } from './webp.ts';

/** A little more than the largest photos that phones take by default. */
const MAX_PIXELS = 52_000_000;
const MAX_SIDE = 16_384;
const START_BYTES = 12;

const KINDS = [
  { type: 'image/jpeg', start: '\xff\xd8\xff', at: 0, walk: walkJpeg },
  { type: 'image/png', start: '\x89PNG\r\n\x1a\n', at: 0, walk: walkPng },
  { type: 'image/gif', start: 'GIF8', at: 0, walk: walkGif },
  { type: 'image/webp', start: 'WEBP', at: 8, walk: walkWebp },
];

export interface Picture {
  type: string;
  /** Its headers promise few enough pixels that it can be decoded. */
  showable: boolean;
  /** The same picture, with only what is needed to show it. */
  stretches: Stretch[];
}

const startOf = async (source: Source): Promise<string> =>
  textOf(await source.read(0, Math.min(source.size, START_BYTES)));

/** Goes by the bytes, never by a name or a stated type. Gives nothing for another kind, or a damaged picture. */
export async function readPicture(source: Source): Promise<Picture | undefined> {
  const begins = await startOf(source);
  const kind = KINDS.find(({ start, at }) => begins.startsWith(start, at));
  if (!kind) return undefined;
  const walk = new Walk(source);
  try {
    await kind.walk(walk);
  } catch (error) {
    if (error instanceof Fault && error.code === 'malformed') return undefined;
    throw error;
  }
  const { width, height, stretches } = walk;
  if (width === 0 || height === 0) return undefined;
  return { type: kind.type, showable: width * height <= MAX_PIXELS && Math.max(width, height) <= MAX_SIDE, stretches };
}

/** Whether a camera may have made the file: HEIC, AVIF, MP4 and QuickTime begin alike, and so do TIFF and most raw photos. */
export async function isFromCamera(source: Source, statedType: string): Promise<boolean> {
  const begins = await startOf(source);
  const starts = ['II*\0', 'MM\0*', ...KINDS.flatMap(({ start, at }) => (at === 0 ? start : []))];
  return (
    /^(?:video\/|image\/(?!svg))/.test(statedType) ||
    begins.startsWith('ftyp', 4) ||
    starts.some((start) => begins.startsWith(start))
  );
}
