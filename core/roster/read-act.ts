import { decodeCanonical, decodeTrusted, parse } from '../codec.ts';
import { unlessFault } from '../errors.ts';
import type { Entry } from '../log/entry.ts';
import { type Act, actSchema } from './acts.ts';

/** A waiting entry is looked at again with every batch that arrives. */
const read = new WeakMap<Entry, Act | undefined>();

/** Gives nothing for a content entry, and for a roster entry that this release cannot read. */
export function readAct(entry: Entry): Act | undefined {
  const { body, roster } = entry;
  if (!roster || !body) return undefined;
  if (!read.has(entry))
    read.set(
      entry,
      unlessFault(() => decodeCanonical(actSchema, body)),
    );
  return read.get(entry);
}

/** For an entry of this device's stored roster, whose encoding was checked as it came. */
export function readStoredAct(entry: Entry): Act {
  const act = parse(actSchema, decodeTrusted(entry.body as Uint8Array));
  read.set(entry, act);
  return act;
}
