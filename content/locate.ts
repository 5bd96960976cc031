import { MAX_PAGE_KEYS } from '../core/api/page.ts';
import { type FoundBlock, MAX_BLOCK_LENGTH, MAX_BLOCKS, MAY_HOLD_BLOCK, searchBlocks } from '../core/signed/find.ts';
import { markersIn } from '../core/signed/markers.ts';
import { CHUNK, isBlock, isText, keepsLines } from './dom.ts';
import type { PageText, Piece } from './read.ts';
import type { Job } from './slices.ts';

const STRIDE = MAX_BLOCK_LENGTH / 2;

function pieceAt(pieces: readonly Piece[], at: number): number {
  let [low, high] = [0, pieces.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((pieces[middle] as Piece).at <= at) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The place in the DOM before the character at `at`, or with `after` the place behind it. */
function point({ text, pieces }: PageText, at: number, after: 0 | 1): [Node, number] {
  const { node, offset, exact, at: begins } = pieces[pieceAt(pieces, at)] as Piece;
  if (!isText(node)) return [node, 0];
  if (exact) return [node, Math.min(offset + Math.max(at - begins, 0) + after, node.length)];
  const data = node.data.slice(offset, offset + CHUNK);
  let left = text.slice(begins, at).replace(/\s/g, '').length;
  let index = 0;
  while (index < data.length && (/\s/.test(data.charAt(index)) || left-- > 0)) index++;
  return [node, Math.min(offset + index + after, node.length)];
}

export function rangeOf(page: PageText, start: number, end: number): Range {
  const range = new Range();
  const slice = page.text.slice(start, end);
  // Indentation is part of a block, but line ends at its edges may come from no node.
  range.setStart(...point(page, start + Math.max(slice.search(/[^\n]/), 0), 0));
  range.setEnd(...point(page, start + slice.trimEnd().length - 1, 1));
  return range;
}

function blockAround(node: Node): Element | null {
  let element = node.parentElement;
  while (element?.parentElement && !isBlock(getComputedStyle(element))) element = element.parentElement;
  return element;
}

/** Where no marker says how far a block reaches, the layout does. */
export function fitToLayout({ text, pieces }: PageText, block: FoundBlock): FoundBlock {
  const nodeAt = (index: number): Node | null => pieces[index]?.node ?? null;
  let { start, end } = block;
  if (block.signatureAt !== undefined) {
    const signature = nodeAt(pieceAt(pieces, block.signatureAt));
    let index = pieceAt(pieces, start + text.slice(start, block.signatureAt).trimEnd().length - 1);
    const nearest = blockAround(nodeAt(index) as Node);
    let holder = nearest;
    while (holder && !holder.contains(signature)) holder = holder.parentElement;
    if (holder === document.body || nearest?.localName === 'pre') holder = nearest;
    while ((pieces[index] as Piece).at > start && holder?.contains(nodeAt(index - 1))) index--;
    start = Math.max(start, (pieces[index] as Piece).at);
  }
  if (block.cutOff) {
    let index = pieceAt(pieces, block.signatureAt ?? start);
    const nearest = blockAround(nodeAt(index) as Node);
    const whole = nearest && (nearest.querySelector('br') || keepsLines(getComputedStyle(nearest)));
    const holder = whole ? nearest : nearest?.parentElement;
    while ((pieces[index]?.at ?? end) < end && holder?.contains(nodeAt(index))) index++;
    if (holder) end = Math.min(end, pieces[index]?.at ?? end);
  }
  return { ...block, start, end };
}

/** `searchBlocks` through a window that slides over the text. It stops one block past the limit. */
export function* findInSlices(text: string): Job<FoundBlock[]> {
  const blocks: FoundBlock[] = [];
  let [signed, keys] = [0, 0];
  for (let from = 0; from < text.length && signed <= MAX_BLOCKS; ) {
    const to = from + STRIDE + MAX_BLOCK_LENGTH;
    const part = text.slice(from, to);
    let next = to < text.length ? from + STRIDE : to;
    const worthIt = MAY_HOLD_BLOCK.test(part);
    yield 1;
    for (const found of worthIt ? yield* searchBlocks(part) : []) {
      yield;
      const signatureAt = found.signatureAt === undefined ? undefined : from + found.signatureAt;
      const block = { ...found, start: from + found.start, end: from + found.end, signatureAt };
      // What runs into the window's edge may look different from the next one.
      if (to < text.length && found.start >= STRIDE) break;
      const last = blocks.at(-1);
      if (last?.cutOff && last.format === block.format && block.end - last.start > MAX_BLOCK_LENGTH) {
        const [marker] = markersIn(text.slice(signatureAt ?? block.start, block.end));
        // The two ends of a block that is longer than the window.
        if (marker?.label.endsWith('SIGNATURE')) block.start = (blocks.pop() as FoundBlock).start;
      }
      if (block.format === 'public-key' ? keys++ < MAX_PAGE_KEYS : signed++ <= MAX_BLOCKS) blocks.push(block);
      next = Math.max(next, block.end);
    }
    from = next;
  }
  return blocks;
}
