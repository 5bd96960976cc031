import * as v from 'valibot';
import { id, name, text } from './fields.ts';

/** The largest record is a saved key of 5 MB. */
export const MAX_RECORD_BYTES = 8 * 1024 * 1024;
/** A part, one message between the tab and the worker, ends with the record that takes it past this size. */
export const PART_BYTES = 256 * 1024;
const MAX_PART_RECORDS = PART_BYTES;

const place = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const range = v.pipe(v.tuple([place, place]), v.readonly());

/** What is still to be written of a group, out of what it held when its turn came. */
const remainder = v.object({
  /** Places in the order in which the roster's entries were accepted: the next, and the one after the last. */
  roster: range,
  logs: v.array(v.tuple([id, v.pipe(v.array(range), v.readonly())])),
});
export type Remainder = v.InferOutput<typeof remainder>;

/** The tab keeps the place, so any of these can be asked again of a new worker. Records are CBOR, in base64. */
export const BACKUP_REQUESTS = {
  backupAccount: v.object({}),
  backupKeys: v.object({ from: place }),
  backupGroup: v.object({ group: id }),
  backupEntries: v.object({ group: id, remainder }),
  /** `label` is what this browser is called in the list of devices. */
  restoreRecords: v.object({
    label: name,
    records: v.pipe(v.array(text(MAX_RECORD_BYTES * 2)), v.maxLength(MAX_PART_RECORDS)),
  }),
} as const;

export interface BackupValues {
  backupAccount: { record: string; groups: { id: string; entries: number }[] };
  /** `next` is null after the last key. `damaged` counts all the keys that cannot be read. */
  backupKeys: { records: string[]; next: number | null; damaged: number };
  /** The records before and after its entries. Null for a group that was never entered. */
  backupGroup: { opening: string; closing: string; remainder: Remainder } | null;
  /** `lost` counts the entries that could not be read, and were passed over. */
  backupEntries: { records: string[]; entries: number; lost: number; remainder: Remainder | null };
  /** The groups that are damaged in this profile, and so did not take all of their records. */
  restoreRecords: { damaged: string[] };
}

/** Those that do no harm when sent again after the worker has ended. */
export const BACKUP_REPEATABLE = [
  'backupAccount',
  'backupKeys',
  'backupGroup',
  'backupEntries',
  'restoreRecords',
] as const;
