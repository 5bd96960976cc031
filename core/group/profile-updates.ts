import { type ContentOf, PROFILE_NODE } from '../content/kinds.ts';
import { RowIndex } from '../storage/row-index.ts';
import type { Filing } from './reading.ts';
import type { Replica } from './replica.ts';

export const profileUpdates = ({ shelf }: Replica): RowIndex => new RowIndex(shelf, 'profile');

/** What members edit together outlives the removal of one of them with their messages. */
export async function fileNode(replica: Replica, { row, counts }: Filing, { node }: ContentOf<'node'>): Promise<void> {
  if (node !== PROFILE_NODE || !(await profileUpdates(replica).set(row, counts))) return;
  const { profile } = replica.state;
  replica.update({ profile: { ...profile, changes: profile.changes + 1 } });
}
