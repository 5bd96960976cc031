import browser from 'webextension-polyfill';
import type { Check } from '../../core/api/page.ts';

/** A tab's findings go in the icon's picture and its title. The number on the icon stays the unread count. */

const SIZE = 32;
const PLAIN = 'icons/icon-32.png';

/** Each has a shape of its own, so that colour is not the only sign. */
const EMBLEMS = {
  good: { colour: '#17753f', path: 'M5.5 10.5l3 3 6-7' },
  bad: { colour: '#b3261e', path: 'M6.5 6.5l7 7M13.5 6.5l-7 7' },
  neutral: { colour: '#566065', path: 'M6 8h8M6 12.5h8' },
};

async function draw(emblem: keyof typeof EMBLEMS | null): Promise<ImageData> {
  const context = new OffscreenCanvas(SIZE, SIZE).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.drawImage(await createImageBitmap(await (await fetch(browser.runtime.getURL(PLAIN))).blob()), 0, 0);
  if (emblem) {
    const disc = new Path2D('M10 1a9 9 0 0 0 0 18a9 9 0 0 0 0-18');
    Object.assign(context, {
      fillStyle: EMBLEMS[emblem].colour,
      strokeStyle: '#ffffff',
      lineWidth: 2,
      lineCap: 'round',
    });
    context.fill(disc);
    context.stroke(disc);
    context.stroke(new Path2D(EMBLEMS[emblem].path));
  }
  return context.getImageData(0, 0, SIZE, SIZE);
}

const pictures = new Map<string | null, Promise<ImageData>>();
const latest = new Map<number, readonly Check[]>();

function isTrusted(check: Check): boolean {
  if (check.state !== 'done' || !check.verdict.saved || check.warnings.length > 0) return false;
  return check.verdict.caveats.every((caveat) => caveat === 'key-expired-since');
}

export async function showFindings(tabId: number, checks: readonly Check[]): Promise<void> {
  const good = checks.filter(isTrusted).length;
  const bad = checks.filter((check) => check.state === 'done' && check.verdict.outcome === 'mismatch').length;
  const emblem = checks.length === 0 ? null : bad > 0 ? 'bad' : good === checks.length ? 'good' : 'neutral';
  const counts = [good, bad, checks.length - good - bad].map(String);
  const title = emblem ? browser.i18n.getMessage('toolbarFindings', counts) : browser.i18n.getMessage('extensionName');
  const picture = pictures.get(emblem) ?? draw(emblem);
  pictures.set(emblem, picture);
  latest.set(tabId, checks);
  const imageData = { [SIZE]: (await picture) as browser.Action.ImageDataType };
  // A picture that took a while to draw must not replace a later one.
  if (latest.get(tabId) !== checks) return;
  latest.delete(tabId);
  // Either fails if the tab has closed.
  await Promise.allSettled([browser.action.setIcon({ tabId, imageData }), browser.action.setTitle({ tabId, title })]);
}
