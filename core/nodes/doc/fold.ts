import * as Y from 'yjs';
import { MAX_SEARCHED_LENGTH } from '../../workspace/limits.ts';
import type { Folded, FoldJob, Shown, SourcedUpdate } from '../job.ts';
import { MAX_NODE_BYTES, MAX_NODE_DEPTH } from '../limits.ts';
import { blankDoc } from './blank.ts';
import { plainText, summarise } from './summary.ts';
import { applyUndone } from './undoing.ts';
import { type Parts, readParts, type Struct, writeParts } from './updates.ts';
import { readText } from './values.ts';

/**
 * Applies updates in the order given, which every replica shares. An update follows all that it builds on, so nothing
 * is left pending. Only a `NodeSandbox` may run this: it can loop, or throw.
 */

const REFUSED = -1;

/** Nothing for an update that cannot be read, or that writes under another's client id. */
function ownParts({ update, client }: SourcedUpdate): Parts | undefined {
  try {
    const parts = readParts(update);
    const isInTurn = (struct: Struct, index: number): boolean => {
      const before = parts.structs[index - 1];
      return !before || struct.id.clock === before.id.clock + before.length;
    };
    const isSound = (struct: Struct): boolean =>
      (struct instanceof Y.Item || struct instanceof Y.GC) &&
      struct.id.client === client &&
      struct.length > 0 &&
      Number.isSafeInteger(struct.id.clock + struct.length) &&
      basesOf(struct).every((base) => base.client !== client || base.clock < struct.id.clock);
    return parts.structs.every(isSound) && parts.structs.every(isInTurn) ? parts : undefined;
  } catch {
    return undefined;
  }
}

const basesOf = (struct: Struct): Y.ID[] =>
  struct instanceof Y.Item ? [struct.origin, struct.rightOrigin, struct.parent].filter((id) => id instanceof Y.ID) : [];

/** Gives how many of its structs were lost, or that it has to wait. */
function apply(doc: Y.Doc, sourced: SourcedUpdate): number | 'waits' {
  const { client, mend, update } = sourced;
  const parts = ownParts(sourced);
  const next = Y.getState(doc.store, client);
  const start = parts?.structs[0]?.id.clock ?? next;
  // Of two updates that claim the same clocks, the earlier holds.
  if (!parts || start < next) return REFUSED;
  const isAbsent = (base: Y.ID): boolean => base.client !== client && base.clock >= Y.getState(doc.store, base.client);
  const orphans = new Set(parts.structs.filter((struct) => basesOf(struct).some(isAbsent)));
  if (start > next || (orphans.size > 0 && !mend)) return 'waits';

  // What was typed into text that has been cut goes with it. The writer's other edits stand.
  const structs = parts.structs.map((struct) => (orphans.has(struct) ? new Y.GC(struct.id, struct.length) : struct));
  if (sourced.undone) applyUndone(doc, structs);
  else Y.applyUpdate(doc, orphans.size > 0 ? writeParts({ ...parts, structs }) : update);
  doc.store.pendingDs = null;
  doc.store.pendingStructs = null;
  return orphans.size;
}

/** An update that throws may be half applied, so the document is built again without it. */
function build({ base, updates }: FoldJob): Pick<Folded, 'flaws' | 'waiting'> & { doc: Y.Doc } {
  for (const throwing = new Set<SourcedUpdate>(); ; ) {
    const built = { doc: blankDoc(), flaws: [] as Folded['flaws'], waiting: 0 };
    if (base) Y.applyUpdate(built.doc, base);
    let current: SourcedUpdate | undefined;
    try {
      built.doc.transact(() => {
        for (const [index, update] of updates.entries()) {
          current = update;
          const lost = throwing.has(update) ? REFUSED : apply(built.doc, update);
          if (lost === 'waits') built.waiting++;
          else if (lost !== 0) built.flaws.push([index, lost]);
        }
        current = undefined;
      });
      return built;
    } catch (error) {
      if (!current) throw error;
      throwing.add(current);
    }
  }
}

function checkDepth(doc: Y.Doc): void {
  const depths = new Map<unknown, number>();
  function depthOf({ parent }: Y.Item, below: number): number {
    const item = (parent as Y.AbstractType<unknown>)._item;
    const depth = !item || below > MAX_NODE_DEPTH ? 0 : (depths.get(parent) ?? depthOf(item, below + 1) + 1);
    if (below + depth >= MAX_NODE_DEPTH) throw new RangeError('nested too deeply');
    depths.set(parent, depth);
    return depth;
  }
  for (const structs of doc.store.clients.values()) {
    for (const struct of structs) if (struct instanceof Y.Item && !struct.deleted) depthOf(struct, 0);
  }
}

/** Opens the state as a screen will, so that whatever would stop a screen stops the sandbox first. */
function show(state: Uint8Array, since: Uint8Array | null): Shown {
  const doc = blankDoc();
  Y.applyUpdate(doc, state);
  checkDepth(doc);
  const diff = since && Y.encodeStateAsUpdate(doc, since);
  const text = readText(plainText(doc), MAX_SEARCHED_LENGTH);
  return { vector: Y.encodeStateVector(doc), diff, summary: summarise(doc), text };
}

export function fold(job: FoldJob): Folded {
  const { doc, flaws, waiting } = build(job);
  const state = Y.encodeStateAsUpdate(doc);
  if (state.length > MAX_NODE_BYTES) throw new RangeError('too large');
  return { state, flaws, waiting, shown: job.show && show(state, job.show.since) };
}
