import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { cannotRun } from '../support/needs.ts';

export const SECRET = 'Hidden Lane 7';

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' });

export function needPhotoTools(context) {
  if (spawnSync('sh', ['-c', 'command -v convert && command -v exiftool']).status !== 0) {
    cannotRun(context, 'it needs the packages imagemagick and libimage-exiftool-perl');
  }
}

export const paint = (...args) => run('convert', ...args);

/** Pictures as a phone held upright leaves them: on their side, with a place, a name, and more after their end. */
export function takePhotos(folder, size, kinds) {
  const paths = Object.entries(kinds).map(([name, options]) => {
    paint('-size', size, '-seed', '1', 'plasma:skyblue-darkgreen', '-depth', '8', ...options, join(folder, name));
    return join(folder, name);
  });
  const place = ['-GPSLatitude=51.5', '-GPSLatitudeRef=N', '-XMP:GPSLongitude=0.12'];
  const words = ['EXIF:Model', 'XMP:Creator', 'IPTC:City', 'Comment'].map((tag) => `-${tag}=${SECRET}`);
  run('exiftool', '-q', '-q', '-overwrite_original', '-EXIF:Orientation#=6', ...place, ...words, ...paths);
  for (const path of paths) if (!path.endsWith('.webp')) appendFileSync(path, SECRET);
  return paths;
}

/** For each file, what ExifTool finds that could say where, when or by whom, and its complaints. */
export function metadataOf(...paths) {
  const tags = ['-EXIF:all', '-XMP:all', '-IPTC:all', '-Comment', '-ModifyDate', '-Warning', '-Error'];
  return JSON.parse(run('exiftool', '-q', '-json', '-n', ...tags, ...paths)).map(({ SourceFile, ...found }) => found);
}

/** A digest of each frame's pixels. Unless `lenient`, it throws at any complaint of the decoder. */
export const pixelsOf = (path, lenient = false) =>
  paint(lenient ? '-quiet' : '-regard-warnings', path, '-format', '%wx%h %# ', 'info:');
