import type { Presence } from '../api/views.ts';
import type { Transfers } from '../files/transfers.ts';
import type { Group } from '../group/group.ts';
import type { Replica } from '../group/replica.ts';
import type { Host, IceServer } from '../ports.ts';
import { Timer } from '../scheduling.ts';
import type { Mailboxes } from './mailbox.ts';
import type { Plan } from './plan.ts';
import type { Arrival } from './receive.ts';

/** How envelopes came. What a first reading of a whole mailbox finds may be years old. */
export type Freshness = 'live' | 'catch-up' | 'history';

/** The user's choices that hold for every group. */
export interface Preferences {
  presence: Presence;
  directLinks: boolean;
  iceServers: readonly IceServer[];
}

/** What the parts of one group's sync share. */
export interface SyncContext {
  readonly host: Host;
  readonly group: Group;
  readonly mailboxes: Mailboxes;
  readonly transfers: Transfers;
  preferences(): Preferences;
  plan(replica: Replica): Plan;
  /** To be done before storing entries, some of which may seem to have expired. */
  correctClock(replica: Replica): void;
  /** Hands over the notices and signals, within the task that stored the rest. */
  heard(replica: Replica, arrivals: readonly Arrival[], freshness: Freshness): Promise<void>;
  /** Something changed that is not in the replica. */
  changed(): void;
  /** Takes an error from background work. */
  failed(error: unknown): void;
}

/** A timer whose task is one change of the replica. */
export const taskTimer = (
  { host, group, failed }: SyncContext,
  task: (replica: Replica) => void | Promise<void>,
): Timer => new Timer(host.clock, () => void group.change(task).catch(failed));
