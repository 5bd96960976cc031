export const LOCK_FAULTS = [] as const;
