export const IDENTITY_FAULTS = [
  'phrase-needed',
  'phrase-wrong',
  'phrase-of-another',
  'phrase-gone',
  'other-identity',
  'recovery-no-relay',
  'recovery-nothing-found',
  'pairing-code',
  'pairing-over',
] as const;
