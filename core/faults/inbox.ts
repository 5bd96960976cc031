export const INBOX_FAULTS = [
  'contact-unreadable',
  'contact-own',
  'contact-blocked',
  'contact-is-member',
  'request-gone',
  'blocked-limit',
  'invite-for-another',
  'invite-misleading',
] as const;
