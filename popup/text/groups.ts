import type { GroupSummary, JoinWait, LetterState, Standing } from '../../core/api/views.ts';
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

const LETTERS: Record<LetterState, MessageKey> = {
  sending: 'letterSending',
  unfound: 'letterUnfound',
  sent: 'letterSent',
  elsewhere: 'letterElsewhere',
  received: 'letterReceived',
  accepted: 'letterAccepted',
  ended: 'letterEnded',
};

export const letterWords = (state: LetterState): string => t(LETTERS[state]);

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

/** Nobody can have left a pair that they never entered, so it gave way to another. */
const hasMoved = ({ standing, request }: GroupSummary): boolean =>
  standing.state === 'closed' && request !== null && request !== 'accepted';

/** As `standingHeadline`, in words that also suit a private conversation. */
export function headlineOf(group: GroupSummary): string {
  const { partner, standing } = group;
  if (!partner) return standingHeadline(standing);
  if (standing.state === 'joining') return t('pairOpening');
  if (standing.state === 'join-failed') return t('pairFailed');
  if (standing.state === 'left') return t('pairYouLeft');
  if (hasMoved(group)) return t('pairMoved');
  return standing.state === 'closed' ? t('pairTheyLeft', isolate(partner.name)) : standingHeadline(standing);
}

export function adviceOf(group: GroupSummary): string {
  const { partner, standing } = group;
  if (!partner) return standingAdvice(standing);
  if (standing.state === 'joining') return t('pairOpeningText');
  if (standing.state === 'join-failed' && standing.reason !== 'invite-misleading') return t('pairWithdrawn');
  return hasMoved(group) ? t('pairMovedText') : standingAdvice(standing);
}
