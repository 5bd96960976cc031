import { MAY_HOLD_BLOCK } from '../core/signed/find.ts';

/**
 * The browser keeps a table of every node that a script has touched, and growing it for a very large page is one long
 * task. So past this many nodes, an element that plainly holds no edge of a block is taken whole.
 */
export const SKIM_AFTER = 20_000;

const MAX_CHILDREN = 50;
const INTRICATE = ':scope>*>*>*,td,img,script,style,noscript,textarea,select,svg,[contenteditable]';
/** Joined text has no word boundaries. */
const EDGE = new RegExp(`${MAY_HOLD_BLOCK.source.replaceAll('\\b', '')}|END|Message:|Address:|[{}]|[\\w+/-]{40}`);

/** The element's text, if there is no need to look inside it. */
export function skim(element: Element): string | undefined {
  if (element.childElementCount > MAX_CHILDREN || element.querySelector(INTRICATE)) return undefined;
  const text = element.textContent ?? '';
  return text.length > SKIM_AFTER || EDGE.test(text) ? undefined : text;
}
