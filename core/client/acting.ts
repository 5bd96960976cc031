import type { Replica } from '../group/replica.ts';
import type { GroupSync } from '../sync/group-sync.ts';
import type { Groups } from './groups.ts';

/** Does what the user asked as one commit. A device whose user acts is not idle. */
export async function actIn(
  groups: Groups,
  id: string,
  task: (replica: Replica) => void | Promise<void>,
): Promise<null> {
  const sync = groups.get(id);
  await sync.group.change(task, { urgent: true });
  sync.relays.allowance.renew();
  return null;
}

export async function viewOf<T>(
  groups: Groups,
  id: string,
  task: (replica: Replica, sync: GroupSync) => Promise<T>,
): Promise<T> {
  const sync = groups.get(id);
  return sync.group.read((replica) => task(replica, sync), { urgent: true });
}
