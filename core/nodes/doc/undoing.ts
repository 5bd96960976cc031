import * as Y from 'yjs';
import { type Struct, writeParts } from './updates.ts';

/** Only an item with no neighbours names its key. Others have that of their neighbour. */
function setsKey(doc: Y.Doc, struct: Struct): boolean {
  if (!(struct instanceof Y.Item)) return false;
  const beside = struct.origin ?? struct.rightOrigin;
  const neighbour: unknown = beside && Y.getItem(doc.store, beside);
  return struct.parentSub !== null || (neighbour instanceof Y.Item && neighbour.parentSub !== null);
}

/**
 * Applies an update's structs so that they say nothing, and yet hold what others have put in or beside them: its
 * elements stay, its text is deleted, and it sets no value.
 */
export function applyUndone(doc: Y.Doc, structs: readonly Struct[]): void {
  const texts: Y.Item[] = [];
  for (const struct of structs) {
    const isVoid = setsKey(doc, struct);
    Y.applyUpdate(doc, writeParts({ structs: [isVoid ? new Y.GC(struct.id, struct.length) : struct], deletions: [] }));
    if (!isVoid && struct instanceof Y.Item && !(struct.content instanceof Y.ContentType)) texts.push(struct);
  }
  Y.applyUpdate(
    doc,
    writeParts({ structs: [], deletions: texts.map(({ id, length }) => [id.client, id.clock, length]) }),
  );
}
