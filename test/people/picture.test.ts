import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bareFrame, isPicture } from '../../core/people/picture.ts';
import { frameOf, webpOf } from './pictures.ts';

const exif = ['EXIF', Buffer.from('where it was taken')];

test('only a small square frame with nothing beside it is a picture', () => {
  expect([1, 160, 256].map((side) => isPicture(webpOf(frameOf(side))))).toEqual([true, true, true]);
  const refused = {
    empty: webpOf(frameOf(0)),
    huge: webpOf(frameOf(16383)),
    tall: webpOf(frameOf(160, 16383)),
    heavy: webpOf(frameOf(160, 160, 6000)),
    lossless: webpOf(['VP8L', frameOf(160)[1]]),
    extended: webpOf(['VP8X', Buffer.alloc(10)], frameOf(160)),
    described: webpOf(frameOf(160), exif),
    trailing: Buffer.concat([webpOf(frameOf(160)), Buffer.from('more')]),
    drawing: Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"></svg>'),
  };
  expect(Object.keys(refused).filter((name) => isPicture(refused[name]))).toEqual([]);
});

test('all but the frame is stripped, and no bytes make the reader throw', () => {
  const full = webpOf(['VP8X', Buffer.alloc(10)], ['ICCP', Buffer.alloc(33)], frameOf(160), exif);
  expect(Buffer.from(bareFrame(full))).toEqual(webpOf(frameOf(160)));
  fc.assert(
    fc.property(fc.nat(40), fc.uint8Array(), (kept, rest) => {
      const data = Buffer.concat([webpOf(frameOf(160)).subarray(0, kept), rest]);
      bareFrame(data);
      return !isPicture(data);
    }),
  );
});
