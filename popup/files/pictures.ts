import { base64 } from '@scure/base';
import type { PictureView } from '../../core/api/files.ts';
import { BLUR_SIDE } from '../../core/files/limits.ts';
import { readPicture } from '../../core/files/pictures/picture.ts';
import type { Source } from '../../core/files/pictures/walk.ts';
import { Queue } from '../../core/scheduling.ts';

/** Pictures are only ever drawn on a canvas. They get no address, so none can be opened as a document. */

/** A larger file has no preview, since decoding needs all of it in memory. */
export const MAX_PREVIEWED_BYTES = 25_000_000;

/** One at a time, so that a screenful of large pictures needs the memory of one. */
const decoding = new Queue();

export const sourceOf = (blob: Blob): Source => ({
  size: blob.size,
  read: async (start, end) => new Uint8Array(await blob.slice(start, end).arrayBuffer()),
});

/** Slices of a file stay on the disk, so this copies nothing. */
export async function cleanPicture(blob: Blob): Promise<{ blob: Blob; showable: boolean } | undefined> {
  const picture = await readPicture(sourceOf(blob));
  if (!picture) return undefined;
  const parts = picture.stretches.map((one) => (Array.isArray(one) ? blob.slice(...one) : Uint8Array.from(one)));
  const showable = picture.showable && blob.size <= MAX_PREVIEWED_BYTES;
  return { blob: new Blob(parts, { type: picture.type }), showable };
}

/** Gives nothing for what is no picture, or has too many pixels. The decoder sees only what was measured. */
export function withBitmap<T>(
  load: () => Promise<Blob | undefined>,
  use: (bitmap: ImageBitmap) => T,
): Promise<T | undefined> {
  return decoding.run(async () => {
    const blob = await load();
    const picture = blob && (await cleanPicture(blob));
    const bitmap = picture?.showable ? await createImageBitmap(picture.blob).catch(() => undefined) : undefined;
    try {
      return bitmap && use(bitmap);
    } finally {
      bitmap?.close();
    }
  });
}

export function draw(
  canvas: HTMLCanvasElement,
  image: CanvasImageSource,
  width: number,
  height: number,
): CanvasRenderingContext2D {
  Object.assign(canvas, { width: Math.max(1, Math.round(width)), height: Math.max(1, Math.round(height)) });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return context;
}

export function drawWithin(canvas: HTMLCanvasElement, bitmap: ImageBitmap, side: number): void {
  const scale = Math.min(1, side / Math.max(bitmap.width, bitmap.height));
  draw(canvas, bitmap, bitmap.width * scale, bitmap.height * scale);
}

export function describe(bitmap: ImageBitmap): PictureView {
  const context = draw(document.createElement('canvas'), bitmap, BLUR_SIDE, BLUR_SIDE);
  Object.assign(context, { globalCompositeOperation: 'destination-over', fillStyle: 'white' });
  context.fillRect(0, 0, BLUR_SIDE, BLUR_SIDE);
  const rgb = context.getImageData(0, 0, BLUR_SIDE, BLUR_SIDE).data.filter((_, index) => index % 4 < 3);
  return { width: bitmap.width, height: bitmap.height, blur: base64.encode(Uint8Array.from(rgb)) };
}

export function drawBlur(canvas: HTMLCanvasElement, blur: string): void {
  const rgb = base64.decode(blur);
  const image = new ImageData(BLUR_SIDE, BLUR_SIDE);
  image.data.set(image.data.map((_, index) => (index % 4 < 3 ? (rgb[index - (index >> 2)] as number) : 255)));
  Object.assign(canvas, { width: BLUR_SIDE, height: BLUR_SIDE }).getContext('2d')?.putImageData(image, 0, 0);
}
