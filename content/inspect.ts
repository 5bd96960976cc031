import type { PageWarning } from '../core/api/page.ts';
import { badges, isElement, isLeftAlone, shadowOf, walk } from './dom.ts';
import { hasMarker, onlyCountLines } from './line-numbers.ts';
import { isEmoji, misleads } from './markup.ts';
import type { PageText } from './read.ts';
import type { Job } from './slices.ts';

/** Embeddings, overrides and isolates. The plain marks are common in honest right-to-left text. */
const DIRECTION = /[\u202a-\u202e\u2066-\u2069]/;
/** Characters that draw nothing. Joiners and variation selectors belong to emoji and to several scripts. */
const UNSEEN = /[\u200b\u2060-\u2064\ufeff\u{e0000}-\u{e0060}]/u;
/** Too narrow to part two words. Typesetters put them around a dash. */
const HAIR_SPACE = /(?<![\u2013\u2014])[\u2006\u200a](?![\u2013\u2014])/;
const CLEAR = /^rgba\(.*, 0(?:\.[01]\d*)?\)$/;
const LEGIBLE_PX = 5;
const FAR_PX = 60;

export interface Inspection {
  warnings: PageWarning[];
  /** Every node that is in the range or around it. */
  nodes: Set<Node>;
}

function ground(element: Element | null): string {
  for (let at = element; at; at = at.parentElement) {
    const { backgroundColor, backgroundImage } = getComputedStyle(at);
    if (backgroundImage !== 'none') return '';
    if (!CLEAR.test(backgroundColor)) return backgroundColor;
  }
  return matchMedia('(prefers-color-scheme:dark)').matches ? '' : 'rgb(255, 255, 255)';
}

function isIllegible(element: Element): boolean {
  const { visibility, fontSize, webkitTextFillColor: ink } = getComputedStyle(element);
  return (
    visibility !== 'visible' || Number.parseFloat(fontSize) < LEGIBLE_PX || CLEAR.test(ink) || ink === ground(element)
  );
}

/** For an element that holds only part of the block. */
function isTakenOut(style: CSSStyleDeclaration): boolean {
  const clipped = style.clipPath !== 'none' || (style.display === 'inline-block' && style.overflow !== 'visible');
  const far = (length: string): boolean => Math.abs(Number.parseFloat(length)) > FAR_PX;
  const shifted = style.position === 'relative' && (far(style.left) || far(style.top));
  const moved = shifted || /absolute|fixed/.test(style.position) || far(style.textIndent);
  const redrawn = [style.transform, style.scale, style.translate, style.rotate, style.filter, style.maskImage];
  return clipped || moved || redrawn.some((value) => value !== 'none') || style.contentVisibility === 'hidden';
}

function isShut(element: Element, { display, overflow, contain }: CSSStyleDeclaration): boolean {
  const clips = overflow !== 'visible' || /paint|strict|content/.test(contain);
  if (!clips || display === 'inline' || display === 'contents') return false;
  const { width, height } = element.getBoundingClientRect();
  return Math.min(width, height) < LEGIBLE_PX;
}

/** Looks for ways in which the range shows something other than its text. */
export function* inspect(range: Range, { text, numbers }: PageText, writtenOut: boolean): Job<Inspection> {
  const warnings = new Set<PageWarning>();
  const nodes = new Set<Node>();
  const drawn = numbers.flatMap(({ drawnBy }) => drawnBy ?? []);
  const numberedBefore = new Set(drawn.flatMap((by) => ('before' in by ? by.before : [])));
  const numberedItems = new Set(drawn.flatMap((by) => ('marker' in by ? by.marker : [])));

  function warn(warning: PageWarning, holds: unknown): void {
    if (holds) warnings.add(warning);
  }

  function look(element: HTMLElement, inner: boolean): CSSStyleDeclaration {
    const style = getComputedStyle(element);
    const folded = element.localName === 'details' && !element.hasAttribute('open');
    const faded = Number(style.opacity) < 0.2 || style.textDecorationLine.includes('line-through');
    const unseen =
      style.display === 'none' || folded || faded || (inner && (isTakenOut(style) || isShut(element, style)));
    warn('hidden', unseen && (!inner || (!isLeftAlone(element) && /\S/.test(element.textContent ?? ''))));
    warn('direction', /override/.test(style.unicodeBidi));
    if (element.localName === 'a') warn('link', misleads(element as HTMLAnchorElement, writtenOut));
    return style;
  }

  function lookAtGenerated(element: Element, side: string): void {
    // Firefox draws a broken image's own `alt` this way.
    if (element.localName === 'img' || (side === '::before' && numberedBefore.has(element))) return;
    const { content } = getComputedStyle(element, side);
    warn('generated', !/^(?:none|normal|"[\s\u200b]*"|"\\a ?"|)$/.test(content));
  }

  const { startContainer, commonAncestorContainer: around } = range;
  let inner = startContainer !== around;
  for (let node = startContainer.parentNode; node; node = node.parentNode ?? (node as ShadowRoot).host) {
    nodes.add(node);
    if (node === around) inner = false;
    if (isElement(node)) look(node, inner);
  }

  yield* walk(range, {
    enter(node: Node): boolean {
      nodes.add(node);
      if (!isElement(node) || badges.has(node)) return false;
      const style = look(node, true);
      const alone = isLeftAlone(node);
      lookAtGenerated(node, '::before');
      warn('generated', hasMarker(node, style) && !numberedItems.has(node));
      const picture = node.localName === 'img' && !isEmoji(node as HTMLImageElement);
      warn('generated', style.display !== 'none' && (alone || picture || shadowOf(node)));
      return !alone;
    },
    leave(node: Node): void {
      if (isElement(node)) lookAtGenerated(node, '::after');
    },
    text({ parentElement }: Text, _: number, data: string): void {
      warn('direction', DIRECTION.test(data));
      warn('hidden', UNSEEN.test(data) || (parentElement && /\S/.test(data) && isIllegible(parentElement)));
    },
  });
  warn('hidden', HAIR_SPACE.test(text));
  warn('generated', !onlyCountLines(numbers, text));
  return { warnings: [...warnings], nodes };
}
