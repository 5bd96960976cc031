import type { VersionPlace } from '../api/nodes.ts';
import { Fault } from '../errors.ts';
import type { Group } from '../group/group.ts';
import type { NodeSandbox } from '../ports.ts';
import type { Row } from '../storage/row-index.ts';
import { strideAt } from './folding.ts';
import type { SourcedUpdate } from './job.ts';
import { findRecord, updatesOf } from './records.ts';
import { readUpdates } from './sources.ts';

/** States other than the present one. They are worked out from the first update on, and not stored. */

export type Treatment = (row: Row) => Partial<Pick<SourcedUpdate, 'mend' | 'undone'>>;

export function rowsOf(group: Group, node: string, doc: string): Promise<Row[]> {
  return group.read(async (replica) => {
    const record = await findRecord(replica, node);
    return record ? updatesOf(replica, record, doc).after('', Number.POSITIVE_INFINITY) : [];
  });
}

/** The rows that make up a version, and those of its document that follow. */
export async function rowsAround(
  group: Group,
  node: string,
  { doc, key, back }: VersionPlace,
): Promise<[Row[], Row[]]> {
  const all = await rowsOf(group, node, doc);
  const count = all.findIndex((row) => row[0] === key) + 1 - back;
  if (count < 1) throw new Fault('version-gone');
  return [all.slice(0, count), all.slice(count)];
}

/** Gives nothing if the sandbox cannot open the result. */
export async function stateOf(
  group: Group,
  sandbox: NodeSandbox,
  rows: readonly Row[],
  treat: Treatment = () => ({}),
): Promise<Uint8Array | undefined> {
  let base: Uint8Array | null = null;
  for (let count = 0; ; count += strideAt(count)) {
    const some = rows.slice(count, count + strideAt(count));
    const read = await group.read((replica) => readUpdates(replica, some));
    const updates = read.map((update, index) => ({ ...update, ...treat(some[index] as Row) }));
    const folded = await sandbox.fold({ base, updates, show: some.length < strideAt(count) ? { since: null } : null });
    if (!folded || folded.shown) return folded?.state;
    base = folded.state;
  }
}
