import type { Sighting } from '../core/api/page.ts';
import { type FoundBlock, MAX_BLOCK_LENGTH, MAX_BLOCKS, MAY_HOLD_BLOCK } from '../core/signed/find.ts';
import { signedPart } from '../core/signed/signed-part.ts';
import { isFiltered, placeBadge } from './badge.ts';
import { findInSlices, fitToLayout, rangeOf } from './locate.ts';
import { isTouchedBy, lookAt, type Mark, newId } from './mark.ts';
import { read } from './read.ts';
import type { Job } from './slices.ts';

export interface MarkEvents {
  /** Signed text has been found, and is about to be marked. */
  beforeSigned(): Job;
  wantsBadges(): boolean;
  added(mark: Mark): void;
  dropped(mark: Mark): void;
  /** Makes a change of our own, which is not to be taken for the page's. */
  unobserved(change: () => void): void;
}

const LONG_LINE = 70;
const squeezed = (text: string): string => text.replace(/\s+/g, '');

/** The blocks of one document, its shadow roots included. */
export class Marks {
  readonly all = new Set<Mark>();
  readonly #near = new WeakMap<Node, Set<Mark>>();
  readonly #events: MarkEvents;

  constructor(events: MarkEvents) {
    this.#events = events;
  }

  drop(mark: Mark): void {
    if (!this.all.delete(mark)) return;
    this.#events.unobserved(() => mark.badge?.remove());
    this.#events.dropped(mark);
  }

  /** Takes back each verdict that this change may have made untrue. False if there was none. */
  notice(record: MutationRecord): boolean {
    const before = this.all.size;
    const near = this.#near.get(record.target);
    for (const mark of near ?? []) {
      if (!this.all.has(mark)) near?.delete(mark);
      else if (isTouchedBy(mark, record)) this.drop(mark);
    }
    return this.all.size < before;
  }

  /** Styles can change what a block shows with no change to its nodes. Gives the roots that need a new survey. */
  *review(): Job<Node[]> {
    const roots: Node[] = [];
    for (const mark of this.all) {
      const { readings, warnings } = mark.sighting;
      const now = readings.length > 0 ? yield* lookAt(mark.range) : mark.sighting;
      const sameText =
        now.readings.length === readings.length && now.readings.every(({ text }, at) => text === readings[at]?.text);
      const sameBadge = !mark.badge || mark.badge.filtered === isFiltered(mark.badge.host);
      if (sameText && sameBadge && `${now.warnings}` === `${warnings}`) continue;
      this.drop(mark);
      roots.push(mark.range.startContainer.getRootNode());
    }
    return roots;
  }

  /** Brings the marks in a document or shadow root up to date. False if nothing there even resembles a block. */
  *survey(root: Node): Job<boolean> {
    const page = yield* read(root, ['source']);
    const stale = new Set([...this.all].filter(({ range }) => range.startContainer.getRootNode() === root));
    const fresh: [FoundBlock, Range][] = [];
    for (const found of yield* findInSlices(page.text)) {
      const block = fitToLayout(page, found);
      const range = rangeOf(page, block.start, block.end);
      const same = [...stale].find((mark) =>
        (['startContainer', 'startOffset', 'endContainer', 'endOffset'] as const).every(
          (edge) => mark.range[edge] === range[edge],
        ),
      );
      // A block that was one too many gets its turn when another has gone.
      if (same && (same.sighting.kind !== 'too-many' || this.#signedCount() > MAX_BLOCKS)) stale.delete(same);
      else fresh.push([block, range]);
      yield;
    }
    for (const mark of stale) this.drop(mark);
    if (fresh.some(([{ format }]) => format !== 'public-key')) yield* this.#events.beforeSigned();
    for (const [block, range] of fresh) yield* this.#add(block, range, page.text.slice(block.start, block.end));
    return MAY_HOLD_BLOCK.test(page.text);
  }

  #signedCount(): number {
    return [...this.all].filter(({ sighting }) => sighting.kind !== 'key').length;
  }

  *#add(block: FoundBlock, range: Range, found: string): Job {
    const isKey = block.format === 'public-key';
    const others = this.#signedCount();
    const tooLarge = found.length > MAX_BLOCK_LENGTH;
    if (range.collapsed || (isKey ? tooLarge : others > MAX_BLOCKS)) return;
    const kind = isKey ? 'key' : others === MAX_BLOCKS ? 'too-many' : tooLarge ? 'too-large' : 'signed';
    const look = isKey || kind === 'signed' ? yield* lookAt(range) : undefined;
    // The page has changed since the survey, and another is on its way.
    if (look && look.shown.text !== found && squeezed(look.shown.text) !== squeezed(found)) return;

    const sighting: Sighting = { id: newId(), kind, readings: look?.readings ?? [], warnings: look?.warnings ?? [] };
    const mark: Mark = { range, block, sighting, nodes: look?.nodes ?? new Set() };
    for (let node: Node | null = range.endContainer; node; node = node.parentNode) mark.nodes.add(node);
    for (const node of mark.nodes) {
      this.#near.set(node, (this.#near.get(node) ?? new Set()).add(mark));
      yield;
    }
    if (!isKey && this.#events.wantsBadges()) {
      const [from, to] = look ? signedPart(look.shown.text, block) : [0, 0];
      const signed = look && from < to ? rangeOf(look.shown, from, to) : undefined;
      const ownLine = found.length - found.trimEnd().lastIndexOf('\n') > LONG_LINE;
      this.#events.unobserved(() => {
        mark.badge = placeBadge(sighting.id, range, signed, ownLine);
      });
    }
    this.all.add(mark);
    this.#events.added(mark);
  }
}
