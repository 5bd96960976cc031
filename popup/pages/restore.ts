import type * as Y from 'yjs';
import { bodyOf, mapOf } from '../../core/nodes/doc/layout.ts';
import { readFacts } from '../../core/nodes/doc/summary.ts';
import { readBody } from './editor/read.ts';
import { REPLACED, replaceBody } from './editor/write.ts';

function restoreTasks(past: Y.Doc, doc: Y.Doc): void {
  const [old, present] = [mapOf(past, 'tasks'), mapOf(doc, 'tasks')];
  for (const key of [...present.keys()]) if (!old.has(key)) present.delete(key);
  for (const [key, value] of old) {
    const isPlain = typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
    if (isPlain && value !== present.get(key)) present.set(key, value);
  }
}

export const isRestoredByEditing = (pastType: string, type: string): boolean =>
  pastType === type && (type === 'page' || type === 'tasks');

/** One ordinary edit, which brings back the title and the text or the tasks. The node's place and files stay. */
export function restoreVersion(past: Y.Doc, doc: Y.Doc): void {
  const [{ title }, now] = [readFacts(past), readFacts(doc)];
  doc.transact(() => {
    if (title !== now.title) mapOf(doc, 'meta').set('title', title);
    if (now.type === 'page') replaceBody(bodyOf(doc), readBody(bodyOf(past)));
    if (now.type === 'tasks') restoreTasks(past, doc);
  }, REPLACED);
}
