import { idBytes, toId } from '../codec.ts';
import type { Entry } from '../log/entry.ts';
import type { Form } from './shelf.ts';

type Bytes = Uint8Array;
/** A null device or heads is the same as in the row before. */
type StoredEntry = [
  id: Bytes,
  device: Bytes | null,
  seq: number,
  previous: Bytes | null,
  heads: Bytes[] | null,
  time: number,
  roster: boolean,
  body: Bytes | null,
  erased: Bytes | null,
  signature: Bytes | null,
];

/** A list of entries on disk. Ids are stored, so that reading hashes nothing. */
export const ENTRY_LIST: Form<Entry[], StoredEntry[]> = {
  store: (entries) =>
    entries.map((entry, index) => {
      const before = entries[index - 1];
      return [
        idBytes(entry.id),
        before?.device === entry.device ? null : idBytes(entry.device),
        entry.seq,
        entry.previous && idBytes(entry.previous),
        before?.heads.join() === entry.heads.join() ? null : entry.heads.map(idBytes),
        entry.time,
        entry.roster,
        entry.body,
        entry.erased,
        entry.signature,
      ];
    }),
  revive(rows) {
    const entries: Entry[] = [];
    for (const [id, device, seq, previous, heads, time, roster, body, erased, signature] of rows) {
      const before = entries.at(-1) as Entry;
      entries.push({
        id: toId(id),
        device: device ? toId(device) : before.device,
        seq,
        previous: previous && toId(previous),
        heads: heads ? heads.map(toId) : before.heads,
        time,
        roster,
        body,
        erased,
        signature,
      });
    }
    return entries;
  },
};
