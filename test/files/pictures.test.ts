import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { isFromCamera, readPicture } from '../../core/files/pictures/picture.ts';
import { temporaryDirectory } from '../support/relay-process.ts';
import { forAll } from '../unit/support/property.ts';
import { metadataOf, needPhotoTools, paint, pixelsOf, SECRET, takePhotos } from './photos.ts';

const KINDS = {
  'plain.jpg': [],
  'progressive.jpg': ['-interlace', 'JPEG'],
  'plain.png': [],
  'lossy.webp': [],
  'lossless.webp': ['-define', 'webp:lossless=true'],
  'moving.gif': ['(', '+clone', '-negate', ')', '-loop', '0'],
};

const folder = temporaryDirectory();
let photos: string[];

beforeEach((context) => {
  needPhotoTools(context);
  photos ??= takePhotos(folder, '60x40', KINDS);
});

const sourceOf = (data) => ({
  size: data.length,
  read: async (start, end) => new Uint8Array(data.subarray(start, end)),
});

async function clean(data) {
  const picture = await readPicture(sourceOf(data));
  return picture && Buffer.concat(picture.stretches.map((one) => (Array.isArray(one) ? data.subarray(...one) : one)));
}

async function cleanFile(path) {
  const cleaned = path.replace(/\.\w+$/, '-clean$&');
  writeFileSync(cleaned, await clean(readFileSync(path)));
  return cleaned;
}

test('a cleaned picture has the same pixels, and of its metadata only which way is up', async () => {
  for (const found of metadataOf(...photos)) expect(found).toMatchObject({ Creator: SECRET, GPSLongitude: 0.12 });
  const cleaned = await Promise.all(photos.map(cleanFile));
  expect(metadataOf(...cleaned)).toEqual(photos.map((path) => (path.endsWith('.gif') ? {} : { Orientation: 6 })));
  for (const [index, path] of cleaned.entries()) {
    expect([readFileSync(path).includes(SECRET), pixelsOf(path)]).toEqual([false, pixelsOf(photos[index], true)]);
  }
});

test('a large photo is read a little at a time', async () => {
  const path = join(folder, 'large.jpg');
  paint('-size', '500x500', 'xc:', '+noise', 'Random', '-quality', '100', path);
  const data = readFileSync(path);
  const reads = [];
  const read = async (start, end) => data.subarray(start, start + reads[reads.push(end - start) - 1]);
  expect((await readPicture({ size: data.length, read })).stretches).toEqual([[0, data.length]]);
  expect([data.length > 300_000, Math.max(...reads)]).toEqual([true, 65_536]);
});

test('a picture that states too many pixels is not to be shown, wherever it says so', async () => {
  const [jpeg, , png, webp, , gif] = photos.map((path) => readFileSync(path));
  const showable = () =>
    Promise.all([jpeg, png, webp, gif].map(async (data) => (await readPicture(sourceOf(data))).showable));
  expect(await showable()).toEqual([true, true, true, true]);
  jpeg.writeUInt32BE(0x2710_2710, jpeg.indexOf(Buffer.of(0xff, 0xc0, 0, 17)) + 5);
  png.writeUInt32BE(1_000_000, 16);
  webp.writeUInt32LE(0x2710_2710, webp.indexOf('VP8 ') + 14);
  gif.writeUInt32LE(0x2710_2710, gif.lastIndexOf(Buffer.of(0x2c, 0, 0, 0, 0, 60, 0, 40, 0)) + 5);
  expect(await showable()).toEqual([false, false, false, false]);
});

test('other kinds are no pictures, and those from a camera are known by their bytes', async () => {
  const made = ['photo.heic', 'scan.tiff'].map((name) => {
    paint('-size', '16x16', 'xc:red', join(folder, name));
    return readFileSync(join(folder, name));
  });
  const files = [...made, readFileSync(photos[2]).subarray(0, 100), Buffer.from('<svg/>'), Buffer.alloc(0)].map(
    sourceOf,
  );
  expect(await Promise.all(files.map(readPicture))).toEqual(files.map(() => undefined));
  expect(await Promise.all(files.map((file) => isFromCamera(file, '')))).toEqual([true, true, true, false, false]);
});

test('a WebP that begins as another format reaches no decoder, and one that is cut off gets the warning', async () => {
  const webp = readFileSync(photos[3]);
  const asIcon = sourceOf(Buffer.concat([Buffer.of(0, 0, 1, 0), webp.subarray(4)]));
  const cut = sourceOf(webp.subarray(0, 60));
  expect(await Promise.all([sourceOf(webp), asIcon, cut].map(readPicture))).toMatchObject([
    { type: 'image/webp' },
    undefined,
    undefined,
  ]);
  expect(await isFromCamera(cut, '')).toBe(true);
});

test('a damaged picture is refused or cleaned, and cleaning it again changes nothing', async () => {
  const samples = photos.map((path) => readFileSync(path));
  const edits = fc.array(fc.tuple(fc.oneof(fc.nat(60), fc.nat()), fc.constantFrom(0, 1, 0x7f, 0xd9, 0xff)), {
    maxLength: 4,
  });
  const outcomes = await forAll(
    fc.tuple(fc.constantFrom(...samples), edits, fc.option(fc.nat(), { freq: 2 })),
    async ([sample, changes, cut]) => {
      const data = Buffer.from(sample.subarray(0, cut === null ? undefined : cut % sample.length));
      for (const [at, byte] of changes) data[at % data.length] = byte;
      const cleaned = await clean(data);
      if (cleaned) expect((await clean(cleaned)).equals(cleaned)).toBe(true);
      return cleaned ? 'cleaned' : 'refused';
    },
  );
  expect(outcomes).toEqual(['cleaned', 'refused']);
});
