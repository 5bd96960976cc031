export const KEYCHAIN_FAULTS = [] as const;
