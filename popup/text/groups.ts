import type { GroupSummary, JoinWait, Standing } from '../../core/api/views.ts';
import { faultSentence } from './faults.ts';
import { isolate } from './names.ts';
import { type MessageKey, t } from './t.ts';

const HEADLINES: Record<Exclude<Standing['state'], 'member'>, MessageKey> = {
  joining: 'standingJoining',
  'join-failed': 'standingJoinFailed',
  removed: 'standingRemoved',
  left: 'standingLeft',
  resuming: 'standingResuming',
  replaced: 'standingReplaced',
  closed: 'standingClosed',
  disputed: 'standingDisputed',
  'update-needed': 'standingUpdateNeeded',
  damaged: 'standingDamaged',
};

const WAITS: Record<JoinWait, MessageKey> = {
  relay: 'waitingForRelay',
  invite: 'waitingForInvite',
  roster: 'waitingForMembers',
  approval: 'waitingForApproval',
};

export function groupName(group: GroupSummary): string {
  return group.name || t('unnamedGroup');
}

/** A few words. Empty for an ordinary member. */
export function standingHeadline(standing: Standing): string {
  return standing.state === 'member' ? '' : t(HEADLINES[standing.state]);
}

/** What is happening, and what to do next. */
export function standingAdvice(standing: Standing): string {
  switch (standing.state) {
    case 'member':
      return '';
    case 'joining':
      return t(WAITS[standing.waitingFor]);
    case 'join-failed':
      return faultSentence(standing.reason);
    case 'removed':
      return standing.by ? t('adviceRemovedBy', isolate(standing.by)) : t('adviceReadOnly');
    case 'left':
    case 'closed':
      return t('adviceReadOnly');
    case 'resuming':
      return t(standing.connected ? 'adviceResuming' : 'waitingForRelay');
    case 'replaced':
      return t('adviceReplaced');
    case 'disputed':
      return t('adviceDisputed');
    case 'update-needed':
      return t('adviceUpdateNeeded');
    case 'damaged':
      return t('adviceDamaged');
  }
}
