import type { Id } from '../codec.ts';
import { Fault } from '../errors.ts';
import { readIdentity } from '../identity/identity.ts';
import { writeAddress } from '../identity/record.ts';
import { parseRecord } from '../keychain/records.ts';
import { readRun } from '../log/run.ts';
import { unframe } from './framing.ts';
import { type BackupRecord, readRecord } from './records.ts';

export interface Summary {
  name: string;
  address: string;
  madeAt: number;
  groups: number;
  /** Saved keys that a restore will leave out. */
  unreadableKeys: number;
}

/** Follows the records in turn, and throws `Fault('malformed')` at one that is unsound or out of place. */
class Outline {
  private summary: Summary | undefined;
  private group: Id | undefined;
  private ended = false;

  take(record: BackupRecord | undefined): void {
    if (this.ended || (record && !this.allows(record))) throw new Fault('malformed', 'a record is out of place');
    if (record?.kind === 'account') {
      const { name, madeAt, identity } = record;
      this.summary = {
        name,
        madeAt,
        address: writeAddress(readIdentity(identity).address),
        groups: 0,
        unreadableKeys: 0,
      };
    } else if (record?.kind === 'key') {
      if (!parseRecord(record.key)) (this.summary as Summary).unreadableKeys++;
    } else if (record?.kind === 'group') {
      this.group = record.group;
      (this.summary as Summary).groups++;
    } else if (record?.kind === 'entries') readRun(record.run, record.group);
    else if (record?.kind === 'group-end') this.group = undefined;
    else if (record?.kind === 'end') this.ended = true;
  }

  finish(): Summary {
    if (!this.ended) throw new Fault('malformed', 'the end mark is missing');
    return this.summary as Summary;
  }

  private allows(record: BackupRecord): boolean {
    if (!this.summary || record.kind === 'account') return !this.summary && record.kind === 'account';
    return this.group === (record.kind === 'entries' || record.kind === 'group-end' ? record.group : undefined);
  }
}

/** The first pass of a restore. It reads to the last byte, and has no way to change anything. */
export async function checkBackup(plaintext: AsyncIterable<Uint8Array>): Promise<Summary> {
  const outline = new Outline();
  try {
    for await (const data of unframe(plaintext)) outline.take(readRecord(data));
    return outline.finish();
  } catch (error) {
    throw error instanceof Fault && error.code === 'malformed' ? new Fault('backup-damaged', error.message) : error;
  }
}
