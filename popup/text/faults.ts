import { Fault, type FaultCode } from '../../core/errors.ts';
import { Interrupted } from '../worker/channel.ts';
import { type MessageKey, t } from './t.ts';

const SENTENCES: Record<FaultCode, MessageKey> = {
  'bad-request': 'faultBadRequest',
  malformed: 'faultMalformed',
  'too-large': 'faultTooLarge',
  'newer-version': 'faultNewerVersion',
  'storage-full': 'faultStorageFull',
  'storage-damaged': 'faultStorageDamaged',
  'name-needed': 'faultNameNeeded',
  'unknown-group': 'faultUnknownGroup',
  'message-empty': 'faultMessageEmpty',
  'message-too-long': 'faultMessageTooLong',
  'not-a-member': 'faultNotAMember',
  'not-allowed': 'faultNotAllowed',
  'group-closed': 'faultGroupClosed',
  'update-needed': 'faultUpdateNeeded',
  'owner-must-hand-over': 'faultOwnerMustHandOver',
  'profile-failed': 'faultProfileFailed',
  'relay-address': 'faultRelayAddress',
  'relays-needed': 'faultRelaysNeeded',
  'ice-address': 'faultIceAddress',
  'ice-password-needed': 'faultIcePasswordNeeded',
  'invite-missing': 'faultInviteMissing',
  'invite-cut-off': 'faultInviteCutOff',
  'invite-mistyped': 'faultInviteMistyped',
  'invite-newer': 'faultInviteNewer',
  'invite-expired': 'faultInviteExpired',
  'invite-revoked': 'faultInviteRevoked',
  'invite-used': 'faultInviteUsed',
  'invite-declined': 'faultInviteDeclined',
  unexpected: 'faultUnexpected',
};

export function faultSentence(code: FaultCode): string {
  return t(SENTENCES[code]);
}

export function explain(error: unknown): string {
  if (error instanceof Interrupted) return t('interrupted');
  return faultSentence(error instanceof Fault ? error.code : 'unexpected');
}
