import { readDraft, saveDraft } from '../chat/drafts.ts';
import { takeReadMark } from '../chat/unread.ts';
import type { Groups } from '../client/groups.ts';
import { trustHandOvers } from '../group/anchor.ts';
import { takeEntries } from '../group/intake.ts';
import type { Replica } from '../group/replica.ts';
import {
  addWhereabouts,
  beginResuming,
  holdResuming,
  needsRecovery,
  outrankedAt,
  releaseResuming,
  resume,
  seatToResume,
} from '../group/resuming.ts';
import { MAIN_CHANNEL } from '../log/preface.ts';
import { readRun } from '../log/run.ts';
import type { RecordOf } from './records.ts';

export async function openGroup(groups: Groups, saved: RecordOf<'group'>): Promise<void> {
  // It learns of no relay until it is on hold.
  if (!groups.find(saved.group)) await groups.resume(saved.group, { relays: [], keys: [] });
  await groups.get(saved.group).group.change((replica) => {
    const { resuming, ownLogs, inviteSecrets, handOvers } = replica.state;
    holdResuming(replica);
    addWhereabouts(replica, { keys: saved.keys, relays: resuming ? saved.relays : [] });
    // Trusting a rival of a hand-over that this device holds to would put the group in dispute.
    if (handOvers.every((id) => saved.handOvers.includes(id))) trustHandOvers(replica, saved.handOvers);
    replica.update({ inviteSecrets: { ...Object.fromEntries(saved.invites), ...inviteSecrets } });
    if (ownLogs.length === 0 && !saved.directLinks) replica.update({ directLinks: false });
  });
}

/** They pass the same checks as entries from a relay. */
export async function addEntries(replica: Replica, saved: readonly RecordOf<'entries'>[]): Promise<void> {
  holdResuming(replica);
  await takeEntries(
    replica,
    saved.flatMap(({ run }) => readRun(run, replica.group)),
  );
}

/** The person may have come back, on the backup's device, to a group that this one is out of. */
const hasReturned = (replica: Replica): boolean =>
  replica.seat?.status !== 'member' && seatToResume(replica)?.status === 'member' && outrankedAt(replica) === undefined;

export async function closeGroup(replica: Replica, saved: RecordOf<'group-end'>): Promise<void> {
  const { state } = replica;
  if (state.ownLogs.length === 0) replica.update({ activeAt: Math.min(state.activeAt, saved.activeAt) });
  if (state.ownLogs.length === 0 && !(await readDraft(replica))) await saveDraft(replica, saved.draft);
  replica.update({ alerts: { ...Object.fromEntries(saved.alerts ?? []), ...state.alerts } });
  await takeReadMark(replica, MAIN_CHANNEL, saved.readAt);
  for (const [channel, readAt] of saved.channels ?? []) await takeReadMark(replica, channel, readAt);
  releaseResuming(replica);
  if (!state.resuming && hasReturned(replica)) beginResuming(replica);
  // A recovery waits for the relays, since it voids what it has not read.
  if (!needsRecovery(replica)) await resume(replica);
}
