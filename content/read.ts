import type { Doubt } from '../core/api/page.ts';
import { isBlock, isElement, isLeftAlone, keepsLines, walk } from './dom.ts';
import { drawnNumber, type LineNumber, writtenNumber } from './line-numbers.ts';
import { shortenedAddress } from './markup.ts';
import { SKIM_AFTER, skim } from './skim.ts';
import type { Job } from './slices.ts';
import { TextBuilder } from './text-builder.ts';

/** From `at` on, the text comes from `node`, starting at `offset` in it. */
export interface Piece {
  at: number;
  node: Node;
  offset: number;
  /** Character for character. Otherwise white space may have been dropped. */
  exact: boolean;
}

export interface PageText {
  text: string;
  pieces: Piece[];
  /** Those that would change this text, if they were settled the other way. */
  doubts: Set<Doubt>;
  /** Only for a range. */
  numbers: LineNumber[];
}

/** The text as a reader sees it, line for line, with hidden text included. `assumed` settles doubts the other way. */
export function* read(scope: Node | Range, assumed: readonly Doubt[] = []): Job<PageText> {
  const pieces: Piece[] = [];
  const doubts = new Set<Doubt>();
  const numbers: LineNumber[] = [];
  const isRange = !('nodeType' in scope);
  const text = new TextBuilder();
  /** How many line ends the text ends with, and how many must come before anything more. */
  let ends = 2;
  let owedEnds = 0;
  let owedSpace = '';

  function assume(doubt: Doubt): boolean {
    doubts.add(doubt);
    return assumed.includes(doubt);
  }

  const atLineStart = (): boolean => ends > 0 || owedEnds > 0;
  const lineAt = (): number => (atLineStart() ? text.length + Math.max(owedEnds - ends, 0) : -1);

  function write(data: string, node?: Node, offset = 0, exact = false): void {
    if (!data) return;
    for (; ends < owedEnds; ends++) text.add('\n');
    if (!ends && data !== '\n') text.add(owedSpace);
    if (node) pieces.push({ at: text.length, node, offset, exact });
    text.add(data);
    ends = data === '\n' ? ends + 1 : data.endsWith('\n\n') ? 2 : Number(data.endsWith('\n'));
    owedEnds = 0;
    owedSpace = '';
  }

  function edge(element: HTMLElement, style: CSSStyleDeclaration): void {
    if (style.display === 'table-cell') owedSpace = '\t';
    if (!isBlock(style)) return;
    const spaced = element.localName === 'p' && style.marginTop + style.marginBottom !== '0px0px';
    owedEnds = Math.max(owedEnds, spaced && !assume('lines') ? 2 : 1);
  }

  function enter(node: Node): boolean {
    if (!isElement(node)) return true;
    if (isLeftAlone(node)) return false;
    const style = getComputedStyle(node);
    const name = node.localName;
    const value = atLineStart() ? writtenNumber(node, style) : undefined;
    if (value !== undefined) {
      if (isRange) numbers.push({ at: lineAt(), value });
      return false;
    }
    edge(node, style);
    const drawn = isRange && drawnNumber(node, style);
    if (drawn) numbers.push({ ...drawn, at: lineAt() });
    // A range is a block, and is always read in full.
    const whole = !isRange && pieces.length > SKIM_AFTER && isBlock(style) && skim(node);
    if (whole) {
      write(whole, node);
      return false;
    }
    if (name === 'br') write('\n');
    if (name === 'img') write((node as HTMLImageElement).alt, node);
    const address = name === 'a' && shortenedAddress(node as HTMLAnchorElement);
    if (!address || !assume('links')) return true;
    write(address, node);
    return false;
  }

  /** How long the text was when the row or line that is now open began. */
  let lineBegan = -1;

  yield* walk(scope, {
    enter(node: Node): boolean {
      if (isElement(node) && node.localName === 'tr') lineBegan = text.length;
      return enter(node);
    },
    leave(node: Node): void {
      if (!isElement(node) || isLeftAlone(node)) return;
      const style = getComputedStyle(node);
      const emptyRow = node.localName === 'tr' && lineBegan === text.length;
      if (emptyRow || (!node.firstChild && isBlock(style) && Number.parseFloat(style.minHeight) > 0)) write('\n');
      edge(node, style);
    },
    text(node: Text, from: number, data: string): void {
      const parent = node.parentElement;
      if (parent && keepsLines(getComputedStyle(parent))) {
        write(data, node, from, true);
        return;
      }
      const first = data.search(/[^ \t\r\n]/);
      let last = first < 0 ? 0 : data.length;
      while (last && ' \t\r\n'.includes(data.charAt(last - 1))) last--;
      const fold = (part: string): string => {
        const folded = part.replace(/[ \t\r\n]+/g, ' ');
        return folded !== part && assume('source') ? part : folded;
      };
      const owe = (space: string): void => {
        if (space && !atLineStart()) owedSpace = fold(owedSpace + space);
      };
      owe(data.slice(0, Math.max(first, 0)));
      write(fold(data.slice(Math.max(first, 0), last)), node, from);
      owe(data.slice(last));
    },
  });
  return { text: text.join(), pieces, doubts, numbers };
}
