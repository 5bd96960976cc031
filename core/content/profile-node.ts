import * as Y from 'yjs';
import { MAX_DESCRIPTION_LENGTH, MAX_NAME_LENGTH } from '../limits.ts';
import type { Profile } from '../ports.ts';

/** The group's name and description as a Yjs document. Only a `NodeSandbox` may run this on others' updates. */

const FIELDS = 'profile';

/** An update that throws may be half applied, so the document is rebuilt without it. */
function build(updates: readonly Uint8Array[]): Y.Doc {
  const doc = new Y.Doc();
  for (const [index, update] of updates.entries()) {
    try {
      Y.applyUpdate(doc, update);
    } catch {
      return build(updates.filter((_, other) => other !== index));
    }
  }
  return doc;
}

function fieldsOf(doc: Y.Doc): Profile {
  const read = (field: keyof Profile, max: number): string => {
    const value = doc.getMap(FIELDS).get(field);
    return typeof value === 'string' ? value.slice(0, max) : '';
  };
  return { name: read('name', MAX_NAME_LENGTH), description: read('description', MAX_DESCRIPTION_LENGTH) };
}

export function readProfile(updates: readonly Uint8Array[]): Profile {
  return fieldsOf(build(updates));
}

/** Sets only the fields that differ, so that concurrent edits of different fields both stand. */
export function editProfile(updates: readonly Uint8Array[], profile: Profile, clientId: number): Uint8Array {
  const doc = build(updates);
  const before = fieldsOf(doc);
  let edit: Uint8Array = Y.encodeStateAsUpdate(new Y.Doc());
  doc.clientID = clientId;
  doc.on('update', (update: Uint8Array) => {
    edit = update;
  });
  doc.transact(() => {
    for (const field of ['name', 'description'] as const) {
      if (before[field] !== profile[field]) doc.getMap(FIELDS).set(field, profile[field]);
    }
  });
  return edit;
}
