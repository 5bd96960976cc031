import { DOUBTS, type Reading, type Sighting } from '../core/api/page.ts';
import type { FoundBlock } from '../core/signed/find.ts';
import type { Badge } from './badge.ts';
import { inspect } from './inspect.ts';
import { type PageText, read } from './read.ts';
import type { Job } from './slices.ts';

/** A longer block is read one way only. */
const MAX_DOUBTED_LENGTH = 65_536;
const SHOWING_ATTRIBUTES = /^(?:alt|href|src|srcset|hidden|style|class|open|dir|width|height|start|value)$/;

/** A block that has been found, for as long as its place in the page stays as it was. */
export interface Mark {
  range: Range;
  block: FoundBlock;
  sighting: Sighting;
  nodes: Set<Node>;
  badge?: Badge;
}

export interface Look extends Pick<Sighting, 'readings' | 'warnings'> {
  shown: PageText;
  nodes: Set<Node>;
}

export const newId = (): string => crypto.getRandomValues(new Uint32Array(4)).join('');

/** All that a range may be read as, and what is suspicious about it. */
export function* lookAt(range: Range): Job<Look> {
  const shown = yield* read(range);
  const readings: Reading[] = [{ text: shown.text, assumed: [] }];
  let choices: Reading['assumed'][] = [[]];
  for (const doubt of DOUBTS) {
    if (shown.doubts.has(doubt)) choices = [...choices, ...choices.map((choice) => [...choice, doubt])];
  }
  for (const assumed of shown.text.length > MAX_DOUBTED_LENGTH ? [] : choices.slice(1)) {
    const { text } = yield* read(range, assumed);
    if (readings.every((other) => other.text !== text)) readings.push({ text, assumed });
  }
  const writtenOut = readings.some(({ assumed }) => assumed.includes('links'));
  return { shown, readings, ...(yield* inspect(range, shown, writtenOut)) };
}

/** Whether a change to the page may have changed the block's text, or has parted it from its badge. */
export function isTouchedBy({ nodes, range, badge }: Mark, record: MutationRecord): boolean {
  const { target, previousSibling: before, nextSibling: after } = record;
  if (record.type === 'characterData') return true;
  if (record.type === 'attributes') {
    // Sites restyle what is around a block as the pointer moves, which is left to the next review.
    return SHOWING_ATTRIBUTES.test(record.attributeName ?? '') && !target.contains(range.commonAncestorContainer);
  }
  if (badge && badge.host.previousSibling !== range.endContainer) return true;
  for (const node of record.removedNodes) if (nodes.has(node) || node === badge?.host) return true;
  if ((before && !nodes.has(before)) || (after && !nodes.has(after))) return false;
  const [added] = record.addedNodes;
  return Boolean(added && target.isConnected && range.intersectsNode(added));
}
