import { findArmored } from './find-armored.ts';
import { findUnarmored } from './find-unarmored.ts';
import type { FormatName } from './verdict.ts';

/** This file and its imports run on every page, so they use no library, and take linear time on any text. */

export interface FoundBlock {
  format: FormatName | 'public-key';
  start: number;
  end: number;
  /**
   * Set for an SSH or minisign signature with no marker above its text. It is where the signature starts, and `start`
   * is then only the earliest that the text can start: the end of the block before, or 0. A caller that knows the
   * layout moves `start` forward, to the start of the element that holds the text.
   */
  signatureAt?: number;
  /** Its last marker is missing, so `end` is a guess. */
  cutOff?: true;
}

export const MAX_BLOCK_LENGTH = 1024 * 1024;
export const MAX_BLOCKS = 200;

/** Every block has a word that passes. */
export const MAY_HOLD_BLOCK = /BEGIN|\be[wy][\w-]{13}|untrusted|pubkey|Signature:|AAAA|npub1|\bRW[Q-T]/;

/** Yields wherever it may be interrupted. */
export type Search = Generator<undefined, FoundBlock[]>;

/** In order, and never overlapping: what lies inside a whole block is part of its text. */
export function* searchBlocks(text: string): Search {
  const blocks: FoundBlock[] = [];
  const found = yield* findArmored(text);
  yield;
  for (const block of findUnarmored(text)) {
    if (block) found.push(block);
    yield;
  }
  for (const block of found.sort((one, other) => one.start - other.start)) {
    yield;
    const last = blocks.at(-1);
    if (last && block.start < last.end) {
      if (!last.cutOff || block.start <= (last.signatureAt ?? last.start)) continue;
      last.end = block.start;
    }
    if (block.signatureAt !== undefined) {
      const gap = last ? /^\s*\n/.exec(text.slice(last.end, block.start)) : null;
      block.start = (last?.end ?? 0) + (gap?.[0].length ?? 0);
    }
    blocks.push(block);
  }
  return blocks;
}

/** The same search, all at once. */
export function findBlocks(text: string): FoundBlock[] {
  const search = searchBlocks(text);
  let step = search.next();
  while (!step.done) step = search.next();
  return step.value;
}
