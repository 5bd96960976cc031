import { label } from './markup.ts';

/** A number that the page shows, and that is left out of the text. */
export interface LineNumber {
  /** Where its line starts in the text, or -1 if it stands in the middle of one. */
  at: number;
  /** The number, or the counter or list that gives it, whose count no script can read. */
  value: number | string | Node;
  /** The element whose `::before` or list marker it is. */
  drawnBy?: { before: Element } | { marker: Element };
}

/** In a cell of its own, or unselectable. For an element that starts a line. */
export function writtenNumber(element: HTMLElement, style: CSSStyleDeclaration): number | undefined {
  const apart = style.display === 'table-cell' ? element.nextElementSibling : style.userSelect === 'none';
  const digits = apart && !element.firstElementChild?.firstElementChild ? label(element) : '';
  return /^\d{1,6}$/.test(digits) ? Number(digits) : undefined;
}

export function hasMarker(element: Element, style: CSSStyleDeclaration): boolean {
  if (!style.display.includes('list-item')) return false;
  return style.listStyleType !== 'none' || style.listStyleImage !== 'none' || hasOwnMarker(element);
}

const hasOwnMarker = (element: Element): boolean =>
  !/^(?:normal|none|)$/.test(getComputedStyle(element, '::marker').content);

/** Drawn by a style: digits, one plain counter, or the marker of a plain numbered list. */
export function drawnNumber(element: Element, style: CSSStyleDeclaration): Omit<LineNumber, 'at'> | undefined {
  if (hasMarker(element, style)) {
    const plain = style.listStyleType === 'decimal' && style.listStyleImage === 'none' && !hasOwnMarker(element);
    const list = plain && !element.hasAttribute('value') && element.parentNode;
    return list ? { value: list, drawnBy: { marker: element } } : undefined;
  }
  const { content } = getComputedStyle(element, '::before');
  const drawnBy = { before: element };
  if (/^counter\([\w-]+(?:, decimal)?\)$/.test(content)) return { value: content, drawnBy };
  const [, attribute, quoted = ''] = /^(?:attr\(([\w-]+)\)|"(.*)")$/.exec(content) ?? [];
  const digits = attribute ? (element.getAttribute(attribute) ?? '') : quoted;
  return /^\s*\d{1,6}\s*$/.test(digits) ? { value: Number(digits), drawnBy } : undefined;
}

/** Whether they are a margin and no more: none at all, or one for each line, in order. The first line's is outside. */
export function onlyCountLines(numbers: readonly LineNumber[], text: string): boolean {
  const first = numbers[0]?.value;
  let lineAt = 0;
  for (const [index, { at, value }] of numbers.entries()) {
    lineAt = text.indexOf('\n', lineAt) + 1;
    if (lineAt === 0 || at !== lineAt || value !== (typeof first === 'number' ? first + index : first)) return false;
  }
  return numbers.length === 0 || !text.includes('\n', lineAt);
}
