export const LOCK_FAULTS = ['locked', 'lock-wrong-passphrase', 'lock-short-passphrase'] as const;
