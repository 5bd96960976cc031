import { groupBy } from '../collections.ts';

/**
 * The document that was begun last, or else what has replaced it, and so on until the trail ends or would turn back. So
 * whoever replaces the current one is sure to be followed, however many others are dated ahead.
 */
export function currentDoc(
  begun: readonly string[],
  updates: readonly { doc: string; replaces: string | null }[],
): string | undefined {
  const replacing = groupBy(updates, ({ replaces }) => replaces);
  const trail = new Set<string>();
  for (let doc = begun.at(-1); doc !== undefined; ) {
    trail.add(doc);
    doc = replacing.get(doc)?.findLast((update) => !trail.has(update.doc))?.doc;
  }
  return [...trail].at(-1);
}
