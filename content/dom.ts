import type { Job } from './slices.ts';

/** A longer text node is taken in parts. */
export const CHUNK = 16_384;

/** Known by identity, since a page can make an element of any name. */
export const badges = new WeakSet<Node>();

const NOT_PROSE = /^(?:head|script|style|noscript|textarea|select|iframe|svg|canvas|video|audio|object|embed|input)$/;

export const isText = (node: Node): node is Text => node.nodeType === 3;
export const isElement = (node: Node): node is HTMLElement => node.nodeType === 1;

export const isLeftAlone = (element: HTMLElement): boolean =>
  NOT_PROSE.test(element.localName) || element.isContentEditable || badges.has(element);

export const isBlock = ({ display }: CSSStyleDeclaration): boolean =>
  /^(?:block|flex|grid|flow-root|list-item|table(?!-cell))/.test(display);

export const keepsLines = ({ whiteSpace }: CSSStyleDeclaration): boolean => /pre|break-spaces/.test(whiteSpace);

/** Open or closed. */
export function shadowOf(element: HTMLElement): ShadowRoot | null | undefined {
  if (BUILD_TARGET === 'firefox') return (element as { openOrClosedShadowRoot?: ShadowRoot }).openOrClosedShadowRoot;
  return element instanceof HTMLElement ? chrome.dom.openOrClosedShadowRoot(element) : null;
}

export interface Visitor {
  /** Whether to go inside. */
  enter(node: Node): boolean;
  text(node: Text, from: number, data: string): void;
  leave?(node: Node): void;
}

/** Visits a node and all inside it, or a range, in document order. Shadow roots are not entered. */
export function* walk(scope: Node | Range, visitor: Visitor): Job {
  const range = 'nodeType' in scope ? null : scope;
  const top = range ? null : scope;
  let node: Node | null = range ? range.startContainer : (scope as Node);
  while (node) {
    const inside = visitor.enter(node);
    if (isText(node)) {
      const data = node.data.slice(0, node === range?.endContainer ? range.endOffset : undefined);
      for (let from = node === range?.startContainer ? range.startOffset : 0; from < data.length; from += CHUNK) {
        visitor.text(node, from, data.slice(from, from + CHUNK));
        yield;
      }
    } else yield;
    if (inside && node.firstChild) {
      node = node.firstChild;
      continue;
    }
    for (; node; node = node.parentNode) {
      if (node === top || node === range?.endContainer) return;
      visitor.leave?.(node);
      if (node.nextSibling) break;
    }
    node = node?.nextSibling ?? null;
  }
}
