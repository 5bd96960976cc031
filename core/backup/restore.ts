import type { Services } from '../client/services.ts';
import type { Id } from '../codec.ts';
import { isDamage } from '../storage/damage.ts';
import type { BackupRecord, RecordOf } from './records.ts';
import { restoreAccount, restoreKeys } from './restore-account.ts';
import { addEntries, closeGroup, openGroup } from './restore-group.ts';

type Batch = [BackupRecord, ...BackupRecord[]];

const belongTogether = (a: BackupRecord, b: BackupRecord): boolean =>
  (a.kind === 'key' && b.kind === 'key') || (a.kind === 'entries' && b.kind === 'entries' && a.group === b.group);

/** Keys in a row make one commit, and so do a group's entries. */
function toBatches(records: readonly BackupRecord[]): Batch[] {
  const batches: Batch[] = [];
  for (const record of records) {
    const last = batches.at(-1);
    if (last && belongTogether(last[0], record)) last.push(record);
    else batches.push([record]);
  }
  return batches;
}

async function apply(services: Services, batch: Batch, label: string): Promise<void> {
  const { groups, keychain, inbox } = services;
  const [first] = batch;
  switch (first.kind) {
    case 'account':
      return restoreAccount(services, first, label);
    case 'inbox':
      return inbox.act(() => inbox.desk.merge(first.choices));
    case 'key':
      return restoreKeys(
        keychain,
        (batch as RecordOf<'key'>[]).map(({ key }) => key),
      );
    case 'group':
      return openGroup(groups, first);
    case 'entries':
      return groups.get(first.group).group.change((replica) => addEntries(replica, batch as RecordOf<'entries'>[]));
    case 'group-end':
      return groups.get(first.group).group.change((replica) => closeGroup(replica, first));
    case 'end':
      return services.notify(null);
  }
}

/**
 * Each step only adds what is missing, so records that come twice do nothing the second time. Gives the groups that
 * are damaged in this profile, whose steps were passed over.
 */
export async function restoreRecords(services: Services, records: BackupRecord[], label: string): Promise<Id[]> {
  const damaged = new Set<Id>();
  for (const batch of toBatches(records)) {
    const [first] = batch;
    try {
      await apply(services, batch, label);
    } catch (error) {
      if (!('group' in first && isDamage(error))) throw error;
      damaged.add(first.group);
    }
  }
  return [...damaged];
}
