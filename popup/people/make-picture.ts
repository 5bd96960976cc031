import { Fault } from '../../core/errors.ts';
import { bareFrame, isPicture } from '../../core/people/picture.ts';

const MAX_FILE_BYTES = 30_000_000;
/** Tried in turn until one fits. The last fits even pure noise. */
const ATTEMPTS = [
  { side: 160, quality: 0.85 },
  { side: 160, quality: 0.65 },
  { side: 128, quality: 0.55 },
  { side: 96, quality: 0.4 },
  { side: 64, quality: 0.3 },
];

async function encodeMiddle(source: ImageBitmap, side: number, quality: number): Promise<Uint8Array | undefined> {
  const canvas = new OffscreenCanvas(side, side);
  const context = canvas.getContext('2d', { alpha: false }) as OffscreenCanvasRenderingContext2D;
  const square = Math.min(source.width, source.height);
  context.fillStyle = 'white';
  context.fillRect(0, 0, side, side);
  context.imageSmoothingQuality = 'high';
  context.drawImage(
    source,
    (source.width - square) / 2,
    (source.height - square) / 2,
    square,
    square,
    0,
    0,
    side,
    side,
  );
  const blob = await canvas.convertToBlob({ type: 'image/webp', quality });
  return bareFrame(new Uint8Array(await blob.arrayBuffer()));
}

/** The middle square of a picture, drawn anew, so that nothing but its pixels leaves this page. */
export async function makePicture(file: Blob): Promise<Uint8Array> {
  if (file.size > MAX_FILE_BYTES) throw new Fault('picture-too-large');
  const source = await createImageBitmap(file).catch(() => Promise.reject(new Fault('picture-unreadable')));
  try {
    for (const { side, quality } of ATTEMPTS) {
      const picture = await encodeMiddle(source, side, quality);
      if (picture && isPicture(picture)) return picture;
    }
    throw new Fault('picture-unreadable');
  } finally {
    source.close();
  }
}
