import type { PageWarning } from '../core/api/page.ts';
import { badges, isElement, isLeftAlone, shadowOf, walk } from './dom.ts';
import { isLineNumber, misleads } from './markup.ts';
import type { Job } from './slices.ts';

/** Embeddings, overrides and isolates. The plain marks are common in honest right-to-left text. */
const DIRECTION = /[\u202a-\u202e\u2066-\u2069]/;
/** Characters that draw nothing. Joiners and variation selectors belong to emoji and to several scripts. */
const UNSEEN = /[\u200b\u2060-\u2064\ufeff\u{e0000}-\u{e0060}]/u;
const EMOJI = /^(?:[^\p{L}\p{N}]+|[\d#*]\ufe0f?\u20e3|:[\w+-]+:|[:;8]-?[\w)(])$/u;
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
  return clipped || moved || style.transform !== 'none' || style.contentVisibility === 'hidden';
}

/** Looks for ways in which the range shows something other than its text. `signed` is all that it may be read as. */
export function* inspect(range: Range, signed: string, lines: number): Job<Inspection> {
  const warnings = new Set<PageWarning>();
  const nodes = new Set<Node>();
  /** Line numbers are no part of the text, if every line has one. */
  let numbered = 0;

  function warn(warning: PageWarning, holds: unknown): void {
    if (holds) warnings.add(warning);
  }

  function look(element: HTMLElement, inner: boolean): CSSStyleDeclaration {
    const style = getComputedStyle(element);
    const unseen = style.display === 'none' || Number(style.opacity) < 0.2 || (inner && isTakenOut(style));
    warn('hidden', unseen && (!inner || (!isLeftAlone(element) && /\S/.test(element.textContent ?? ''))));
    warn('direction', /override/.test(style.unicodeBidi));
    if (element.localName === 'a') warn('link', misleads(element as HTMLAnchorElement, signed));
    return style;
  }

  function lookAtGenerated(element: Element, side: string): void {
    // Firefox draws a broken image's own `alt` this way.
    if (element.localName === 'img') return;
    const { content } = getComputedStyle(element, side);
    if (side === '::before' && /^(?:"\s*\d+\s*"|counter\(.*\)|attr\(data-line.*\))$/.test(content)) numbered++;
    else warn('generated', !/^(?:none|normal|"[\s\u200b]*"|"\\a ?"|)$/.test(content));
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
      if (isLineNumber(node, style) && !node.previousElementSibling?.textContent) numbered++;
      const picture = node.localName === 'img' && !EMOJI.test((node as HTMLImageElement).alt);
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
  warn('generated', numbered && numbered !== lines - 1);
  return { warnings: [...warnings], nodes };
}
