import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';

const css = readFileSync(new URL('../../popup/styles/tokens.css', import.meta.url), 'utf8');

const GROUNDS = ['surface', 'side', 'raised', 'fill', 'warning-soft'];
const TEXT_ON = {
  text: [...GROUNDS, 'fill-strong', 'accent-soft'],
  muted: [...GROUNDS, 'fill-strong'],
  accent: [...GROUNDS, 'accent-soft'],
  danger: GROUNDS,
  warning: GROUNDS,
  'on-fill': ['accent-fill', 'danger-fill'],
  'on-fill-muted': ['accent-fill'],
};

describe.each([
  ['light', 1],
  ['dark', 2],
])('the %s theme meets WCAG AA', (_, theme) => {
  function luminance(token: string) {
    const hex = new RegExp(`--${token}: light-dark\\(#(\\w{6}), #(\\w{6})\\)`).exec(css)?.[theme] as string;
    return [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
      const channel = Number.parseInt(hex.slice(index * 2, index * 2 + 2), 16) / 255;
      return sum + weight * (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4);
    }, 0);
  }

  function contrast(a: string, b: string) {
    const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
    return Math.max(ratio, 1 / ratio);
  }

  test('for text', () => {
    for (const [ink, grounds] of Object.entries(TEXT_ON)) {
      for (const ground of grounds) expect(contrast(ink, ground), `${ink} on ${ground}`).toBeGreaterThanOrEqual(4.5);
    }
  });

  test('for the edges of fields', () => {
    for (const ground of ['surface', 'raised']) expect(contrast('outline', ground)).toBeGreaterThanOrEqual(3);
  });
});
